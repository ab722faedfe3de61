package payload

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/tidwall/gjson"
)

// A number's unit and origin are those that put it in the years 1990 to 2199.
const (
	firstEpochSecond = 631_152_000
	lastEpochSecond  = 7_258_118_400
)

// Stamp reads a time. It gives zero for a missing one, and for a number that is
// no date, such as an uptime, whose unit cannot be told.
func (o *Output) Stamp(topic *Topic, value gjson.Result) (time.Time, error) {
	stamp, readable := ParseStamp(value, o.arrived)
	if !readable {
		return time.Time{}, UnreadableTime(value.Raw)
	}
	if stamp.IsZero() && value.Type != gjson.Null {
		o.Undated(topic)
	}
	return stamp, nil
}

// UnreadableTime is the error for what ParseStamp cannot read.
func UnreadableTime(text string) error {
	return fmt.Errorf("the time %.60q is neither a date with a time of day nor an epoch number", text)
}

// Undated says that a topic's stamps are no dates.
func (o *Output) Undated(topic *Topic) {
	if !topic.undated {
		topic.undated = true
		o.Notice(fmt.Sprintf("the time stamps on %q are not dates, so arrival times are used; set the sender's clock", topic.Name))
	}
}

// ParseStamp is Stamp without the messages. Where day and month could be swapped, the date nearer to now counts.
func ParseStamp(value gjson.Result, now time.Time) (stamp time.Time, readable bool) {
	switch value.Type {
	case gjson.Null:
		return time.Time{}, true
	case gjson.Number:
		return numberTime(value.Num, value.Raw)
	case gjson.String:
		return textTime(strings.TrimSpace(value.Str), now)
	case gjson.JSON:
		return pairTime(value, now)
	default:
		return time.Time{}, false
	}
}

// pairTime reads an object of two members, in either order, such as {"seconds":…,"nanos":…}.
// Senders leave out a fraction that is zero.
func pairTime(object gjson.Result, now time.Time) (time.Time, bool) {
	var keys, members [2]gjson.Result
	count := 0
	object.ForEach(func(key, member gjson.Result) bool {
		if count++; count > len(members) || member.Type == gjson.JSON || key.Type != gjson.String {
			count = 0
			return false
		}
		keys[count-1], members[count-1] = key, member
		return true
	})
	switch count {
	case 0:
		return time.Time{}, false
	case 1:
		return ParseStamp(members[0], now)
	}
	if stamp, readable := JoinStamp(members[0], members[1], keys[1].Str, now); readable && !stamp.IsZero() {
		return stamp, true
	}
	return JoinStamp(members[1], members[0], keys[0].Str, now)
}

// JoinStamp reads a time in two fields: a date and a time of day, or a time and a
// fraction of a second, whose unit is told by its name.
func JoinStamp(first, second gjson.Result, secondName string, now time.Time) (time.Time, bool) {
	if first.Type == gjson.String && second.Type == gjson.String && strings.Contains(second.Str, ":") {
		return calendarTime(now, first.Str, second.Str)
	}
	stamp, readable := ParseStamp(first, now)
	if !second.Exists() {
		return stamp, readable
	}
	unit := FractionUnit(secondName)
	fraction := second.Float() * float64(unit)
	if !readable || unit == 0 || second.Type != gjson.Number && !isNumber(second.Str) || !(fraction >= 0 && fraction < float64(time.Second)) {
		return time.Time{}, false
	}
	if stamp.IsZero() {
		return stamp, true
	}
	return stamp.Add(time.Duration(fraction)), true
}

// FractionUnit tells the unit in a name such as offsetInNanos or tv_usec, and is zero where there is none.
func FractionUnit(name string) time.Duration {
	var room [MaxFolded]byte
	folded := View(Fold(&room, name))
	for _, u := range [...]struct {
		word, symbol string
		unit         time.Duration
	}{{"nano", "ns", time.Nanosecond}, {"micro", "us", time.Microsecond}, {"milli", "ms", time.Millisecond}} {
		short := strings.TrimSuffix(strings.TrimSuffix(folded, "ecs"), "ec")
		if strings.Contains(folded, u.word) || strings.HasSuffix(short, u.symbol) {
			return u.unit
		}
	}
	return 0
}

// MaxFolded is the length of the longest name that Fold keeps whole.
const MaxFolded = 32

// Fold gives the end of a name in lower case, with only its letters and digits.
func Fold(room *[MaxFolded]byte, name string) []byte {
	folded := room[:0]
	for i := max(0, len(name)-MaxFolded); i < len(name); i++ {
		if c := name[i]; isDigit(c) {
			folded = append(folded, c)
		} else if c |= 0x20; c >= 'a' && c <= 'z' {
			folded = append(folded, c)
		}
	}
	return folded
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }

// isNumber spares ParseFloat the texts for which it would allocate an error.
func isNumber(text string) bool {
	for i := range len(text) {
		if c := text[i]; !isDigit(c) && c != '.' && c|0x20 != 'e' && (c != '-' && c != '+' || i > 0 && text[i-1]|0x20 != 'e') {
			return false
		}
	}
	return text != "" && strings.Count(text, ".") < 2
}

// numberTime takes a number with its spelling.
func numberTime(number float64, text string) (time.Time, bool) {
	if math.IsInf(number, 0) {
		return time.Time{}, false
	}
	if stamp := Epoch(number); !stamp.IsZero() {
		return stamp, true
	}
	const compact = len("20260105080000")
	if len(text) >= compact {
		stamp, _ := calendarTime(time.Time{}, text)
		return stamp, true
	}
	return time.Time{}, true
}

// Epoch reads a count of s, ms, µs or ns since 1970, of .NET ticks, or a Windows
// file time. It gives zero for a number that is none of these.
func Epoch(number float64) time.Time {
	const ticks, fromYear1, fromYear1601 = 1e7, 62_135_596_800, 11_644_473_600
	// Ticks come first, as they look like the ns of 1990 and 1991.
	for _, count := range [...]struct{ perSecond, before1970 float64 }{{1, 0}, {1e3, 0}, {1e6, 0}, {ticks, fromYear1}, {ticks, fromYear1601}, {1e9, 0}} {
		if since := number - count.before1970*count.perSecond; since >= firstEpochSecond*count.perSecond && since < lastEpochSecond*count.perSecond {
			// A float64 holds an epoch time to a quarter of a microsecond, and ticks to 13 µs.
			micros := since * (1e6 / count.perSecond)
			if count.perSecond == ticks {
				micros = 50 * math.Round(micros/50)
			}
			return time.UnixMicro(int64(math.Round(micros)))
		}
	}
	return time.Time{}
}

func textTime(text string, now time.Time) (time.Time, bool) {
	if millis, dotNet := strings.CutPrefix(text, "/Date("); dotNet {
		text = millis[:len(millis)-len(strings.TrimLeft(millis, "0123456789"))]
	}
	if isNumber(text) {
		if number, err := strconv.ParseFloat(text, 64); err == nil {
			return numberTime(number, text)
		}
		return time.Time{}, false
	}
	return calendarTime(now, text)
}
