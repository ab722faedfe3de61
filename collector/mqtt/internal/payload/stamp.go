package payload

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/tidwall/gjson"
)

// An epoch number's unit is the one that puts it in the years 1990 to 2199.
const (
	firstEpochSecond = 631_152_000
	lastEpochSecond  = 7_258_118_400
)

// Stamp reads an RFC 3339 or epoch time. It gives zero for a missing one, and
// for a number that is no date, such as an uptime, whose unit cannot be told.
func (o *Output) Stamp(topic *Topic, value gjson.Result) (time.Time, error) {
	stamp, readable := ParseStamp(value)
	if !readable {
		return time.Time{}, fmt.Errorf("the time %.60q is neither RFC 3339 nor an epoch number", value.Raw)
	}
	if stamp.IsZero() && value.Type != gjson.Null && !topic.undated {
		topic.undated = true
		o.Notice(fmt.Sprintf("the time stamps on %q are not dates, so arrival times are used; set the sender's clock", topic.Name))
	}
	return stamp, nil
}

// ParseStamp is Stamp without the messages.
func ParseStamp(value gjson.Result) (stamp time.Time, readable bool) {
	switch {
	case value.Type == gjson.Null:
		return time.Time{}, true
	case value.Type == gjson.Number:
		return epoch(value.Raw)
	case value.Type != gjson.String:
		return time.Time{}, false
	case len(value.Str) > len(time.DateOnly) && value.Str[4] == '-':
		return dateTime(value.Str)
	}
	return epoch(value.Str)
}

func epoch(text string) (time.Time, bool) {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return time.Time{}, false
	}
	for perSecond := 1.0; perSecond <= 1e9; perSecond *= 1000 {
		if number >= firstEpochSecond*perSecond && number < lastEpochSecond*perSecond {
			// A float64 holds an epoch time to a quarter of a microsecond.
			return time.UnixMicro(int64(math.Round(number * (1e6 / perSecond)))), true
		}
	}
	return time.Time{}, true
}

// dateTime also takes a space for the T, a zone without a colon, and no zone,
// as UTC. A wrong zone is only a constant offset of the sender's clock.
func dateTime(text string) (time.Time, bool) {
	layouts := [...]string{time.RFC3339, "2006-01-02T15:04:05", "2006-01-02T15:04:05Z0700"}
	if text[len(time.DateOnly)] == ' ' {
		layouts = [...]string{time.DateTime, time.DateTime + "Z07:00", time.DateTime + "Z0700"}
	}
	for _, layout := range layouts {
		if stamp, err := time.ParseInLocation(layout, text, time.UTC); err == nil {
			if stamp.Unix() <= 0 || stamp.Unix() >= lastEpochSecond { // OPC UA writes no time as 1601 or 0001.
				return time.Time{}, true
			}
			return stamp.UTC(), true
		}
	}
	return time.Time{}, false
}
