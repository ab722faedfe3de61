package web

import (
	"encoding/csv"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/axislife/axislife/lifetracker"
)

var eventKinds = []lifetracker.EventKind{lifetracker.KindMaintenance, lifetracker.KindAlert, lifetracker.KindOverload}

// Validate reports a query that cannot be answered.
func (q HistoryQuery) Validate() error {
	switch {
	case q.Axis != "" && q.Machine == "":
		return badRequest("axis needs machine as well")
	case q.Kind != "" && !slices.Contains(eventKinds, q.Kind):
		return badRequest("kind is %.40q: use maintenance, alert or overload", q.Kind)
	case q.Limit < 0 || q.Limit > MaxHistoryLimit:
		return badRequest("limit is %d: use at most %d, and follow next for more", q.Limit, MaxHistoryLimit)
	}
	return nil
}

// ParseTime reads an RFC 3339 time, or a date, which begins at midnight in zone.
func ParseTime(text string, zone *time.Location) (time.Time, error) {
	// An unescaped + in a URL arrives as a space.
	if t, err := time.Parse(time.RFC3339, strings.ReplaceAll(text, " ", "+")); err == nil {
		return t, nil
	}
	if t, err := time.ParseInLocation(time.DateOnly, text, zone); err == nil {
		return t, nil
	}
	return time.Time{}, fmt.Errorf("%.40q is not a time: write it as 2027-01-09 or 2027-01-09T06:00:00Z", text)
}

func parseHistoryQuery(values url.Values) (HistoryQuery, error) {
	query := HistoryQuery{
		Machine: values.Get("machine"), Axis: values.Get("axis"),
		Kind: lifetracker.EventKind(values.Get("kind")), Cursor: values.Get("cursor"),
	}
	var err error
	for name, bound := range map[string]*time.Time{"since": &query.Since, "until": &query.Until} {
		if text := values.Get(name); text != "" {
			if *bound, err = ParseTime(text, time.UTC); err != nil {
				return query, badRequest("%s: %v", name, err)
			}
		}
	}
	if text := values.Get("limit"); text != "" {
		if query.Limit, err = strconv.Atoi(text); err != nil {
			return query, badRequest("limit is %.40q: use a whole number", text)
		}
	}
	return query, query.Validate()
}

func (q HistoryQuery) values() url.Values {
	values := url.Values{
		"machine": {q.Machine}, "axis": {q.Axis}, "kind": {string(q.Kind)},
		"cursor": {q.Cursor}, "limit": {strconv.Itoa(q.Limit)},
	}
	for name, bound := range map[string]time.Time{"since": q.Since, "until": q.Until} {
		if !bound.IsZero() {
			values.Set(name, bound.UTC().Format(time.RFC3339Nano))
		}
	}
	return values
}

func (s *Server) getHistory(w http.ResponseWriter, r *http.Request) error {
	query, err := parseHistoryQuery(r.URL.Query())
	if err != nil {
		return err
	}
	history, err := s.backend.History(query)
	if err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, history)
}

func (s *Server) getHistoryCSV(w http.ResponseWriter, r *http.Request) error {
	query, err := parseHistoryQuery(r.URL.Query())
	if err != nil {
		return err
	}
	return s.stream(w, r, attachment("text/csv; charset=utf-8", "axislife-history.csv"), func(w io.Writer) error {
		return WriteCSV(w, func(visit func(lifetracker.Event) error) error {
			return EachEvent(s.backend.History, query, visit)
		})
	})
}

// EachEvent visits a query's events across pages. Here the query's Limit is for
// all pages together, and zero is no limit.
func EachEvent(page func(HistoryQuery) (History, error), query HistoryQuery, visit func(lifetracker.Event) error) error {
	limit := query.Limit
	for seen := 0; ; {
		query.Limit = MaxHistoryLimit
		if limit > 0 {
			query.Limit = min(limit-seen, MaxHistoryLimit)
		}
		history, err := page(query)
		if err != nil {
			return err
		}
		for _, event := range history.Events {
			if err := visit(event); err != nil {
				return err
			}
		}
		if seen += len(history.Events); history.Next == "" || limit > 0 && seen >= limit {
			return nil
		}
		query.Cursor = history.Next
	}
}

// The byte order mark makes Excel read UTF-8.
var csvHeader = []string{"\ufeffat", "machine", "axis", "kind", "type", "state", "target", "travel_km",
	"message", "by", "note", "via", "record_id", "id"}

// WriteCSV writes the events that each visits, for a spreadsheet.
func WriteCSV(w io.Writer, each func(visit func(lifetracker.Event) error) error) error {
	out := csv.NewWriter(w)
	out.UseCRLF = true
	if err := out.Write(csvHeader); err != nil {
		return err
	}
	if err := each(func(event lifetracker.Event) error { return out.Write(csvRow(event)) }); err != nil {
		return err
	}
	out.Flush()
	return out.Error()
}

func csvRow(event lifetracker.Event) []string {
	var record lifetracker.Record
	if event.Record != nil {
		record = *event.Record
	}
	row := []string{
		event.At.UTC().Format(time.RFC3339), event.Machine, event.Axis, string(event.Kind), event.Type,
		string(event.State), event.Target, strconv.FormatFloat(event.TravelKM, 'f', 3, 64),
		event.Message, record.By, record.Note, record.Via, record.ID, event.ID,
	}
	for i, cell := range row {
		row[i] = asText(cell)
	}
	return row
}

// asText puts an apostrophe before whatever a spreadsheet would run as a
// formula. One set up for semicolons or tabs ignores our quotes and begins a new
// cell after each of those and on each line, so these places count too.
func asText(cell string) string {
	var text strings.Builder
	atStart := true
	for _, r := range cell {
		if atStart && strings.ContainsRune("=+-@＝＋－＠", r) {
			text.WriteByte('\'')
		}
		atStart = strings.ContainsRune(";\t\r\n", r) || atStart && (r == '"' || unicode.IsSpace(r) || !unicode.IsPrint(r))
		text.WriteRune(r)
	}
	return text.String()
}
