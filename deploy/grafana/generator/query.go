package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Each kind of query is described once and spelled in both languages.
type language string

const (
	influxQL language = "InfluxQL"
	flux     language = "Flux"
)

func (l language) slug() string { return strings.ToLower(string(l)) }

// axisTags name an axis, and each has a dashboard variable of its name.
var axisTags = []string{"site", "machine", "axis"}

// source is the points of a measurement that the variables pick.
type source struct {
	measurement string // without "axislife_"
	tag, value  string // a further condition, if any
}

func (s source) influxQL(variables []string) string {
	conditions := append([]string{"$timeFilter"}, influxQLVariables(variables)...)
	if s.tag != "" {
		conditions = append(conditions, fmt.Sprintf(`%q = '%s'`, s.tag, s.value))
	}
	return fmt.Sprintf(`FROM "axislife_%s" WHERE %s`, s.measurement, strings.Join(conditions, " AND "))
}

func influxQLVariables(variables []string) []string {
	return formatEach(`%[1]q =~ /^${%[1]s:regex}$/`, variables)
}

func (s source) flux(variables, fields []string) []string {
	conditions := append([]string{fmt.Sprintf(`r._measurement == "axislife_%s"`, s.measurement)},
		formatEach(`r.%[1]s =~ /^${%[1]s:regex}$/`, variables)...)
	if s.tag != "" {
		conditions = append(conditions, fmt.Sprintf(`r.%s == %q`, s.tag, s.value))
	}
	return []string{
		"from(bucket: v.defaultBucket)",
		"range(start: v.timeRangeStart, stop: v.timeRangeStop)",
		"filter(fn: (r) => " + strings.Join(conditions, " and ") + ")",
		"filter(fn: (r) => " + strings.Join(formatEach("r._field == %q", fields), " or ") + ")",
	}
}

func formatEach(format string, names []string) []string {
	var texts []string
	for _, name := range names {
		texts = append(texts, fmt.Sprintf(format, name))
	}
	return texts
}

func quoted(names []string) string { return strings.Join(formatEach("%q", names), ", ") }

func pipe(steps []string, more ...string) string {
	return strings.Join(slices.Concat(steps, more), "\n  |> ")
}

// oneTable gives a row for each point and a column for each field. Pivoting
// series by series would give tables of different shapes, which the Flux of
// InfluxDB 1.8 refuses to merge.
func oneTable(tags []string) []string {
	return []string{
		`group(columns: ["_field"])`,
		`keep(columns: ["_time", "_field", "_value", ` + quoted(tags) + "])",
		`pivot(rowKey: ["_time", ` + quoted(tags) + `], columnKey: ["_field"], valueColumn: "_value")`,
	}
}

const newestFirst = `sort(columns: ["_time"], desc: true)`

// rows is a query whose result is one table.
type rows interface {
	text(language) string
}

// bound keeps the rows whose field is on one side of a number.
type bound struct {
	field, operator string
	number          float64
}

// latest is the last point of each series, whole: the last value of each field
// by itself would show a figure that has since become unknown.
type latest struct {
	source
	tags   []string // beside axisTags
	fields []string // the first is one that every point has
	where  []bound  // any of which keeps a row
}

func (q latest) text(lang language) string {
	tags := slices.Concat(axisTags, q.tags)
	if lang == flux {
		return pipe(q.fluxSteps(), "sort(columns: ["+quoted(tags)+"])", `rename(columns: {_time: "Time"})`)
	}
	return fmt.Sprintf("SELECT %s %s GROUP BY %s", quoted(q.fields), q.influxQLRows(), quoted(tags))
}

func (q latest) conditions(format string) []string {
	var conditions []string
	for _, b := range q.where {
		conditions = append(conditions, fmt.Sprintf(format, b.field, b.operator, strconv.FormatFloat(b.number, 'f', 1, 64)))
	}
	return conditions
}

func (q latest) influxQLRows() string {
	columns := append([]string{fmt.Sprintf("last(%[1]q) AS %[1]q", q.fields[0])}, formatEach("%q", q.fields[1:])...)
	text := fmt.Sprintf("FROM (SELECT %s %s GROUP BY %s)", strings.Join(columns, ", "), q.influxQL(axisTags), quoted(slices.Concat(axisTags, q.tags)))
	if len(q.where) > 0 {
		text += " WHERE " + strings.Join(q.conditions("%q %s %s"), " OR ")
	}
	return text
}

func (q latest) fluxSteps() []string {
	tags := slices.Concat(axisTags, q.tags)
	steps := slices.Concat(q.flux(axisTags, q.fields), []string{"last()"}, oneTable(tags),
		[]string{"group(columns: [" + quoted(tags) + "])", newestFirst, "limit(n: 1)", "group()"})
	if len(q.where) > 0 {
		steps = append(steps, "filter(fn: (r) => "+strings.Join(q.conditions("(exists r.%[1]s and r.%[1]s %[2]s %[3]s)"), " or ")+")")
	}
	return steps
}

// summary is one number over the last points: "count", "min", "max" or "sum" of a field.
type summary struct {
	function, field string
	of              latest
}

func (q summary) text(lang language) string {
	if lang == flux {
		return pipe(q.of.fluxSteps(), "filter(fn: (r) => exists r."+q.field+")", fmt.Sprintf("keep(columns: [%q])", q.field),
			fmt.Sprintf("%s(column: %q)", q.function, q.field))
	}
	return fmt.Sprintf("SELECT %s(%[2]q) AS %[2]q %s", q.function, q.field, q.of.influxQLRows())
}

// events is the newest events with some of their fields.
type events struct {
	kind   string // empty for every kind
	fields []string
}

const mostEvents = 200

func (q events) source() source {
	if q.kind == "" {
		return source{measurement: "event"}
	}
	return source{"event", "kind", q.kind}
}

func (q events) text(lang language) string {
	if lang == flux {
		return pipe(slices.Concat(q.source().flux(axisTags, q.fields), oneTable(axisTags)),
			newestFirst, fmt.Sprintf("limit(n: %d)", mostEvents), `rename(columns: {_time: "Time"})`)
	}
	return fmt.Sprintf("SELECT %s %s ORDER BY time DESC LIMIT %d", quoted(slices.Concat(axisTags, q.fields)), q.source().influxQL(axisTags), mostEvents)
}

// marks is the maintenance records, with the column that Grafana takes as an annotation's text.
func marks(lang language) string {
	s := events{kind: "maintenance"}.source()
	if lang == flux {
		return pipe(s.flux(axisTags, []string{"message"}), `keep(columns: ["_time", "_value"])`, `rename(columns: {_value: "text"})`, "group()")
	}
	return `SELECT "message" AS "text" ` + s.influxQL(axisTags)
}

// trend is a field over time, with a line for each value of some tags.
type trend struct {
	source
	field string
	by    []string
	name  string // of the line, where there are no tags to name it
}

func (q trend) text(lang language) string {
	if lang == flux {
		return pipe(q.flux(axisTags, []string{q.field}), "aggregateWindow(every: v.windowPeriod, fn: last, createEmpty: false)",
			"keep(columns: ["+quoted(slices.Concat([]string{"_time", "_value"}, axisTags, q.by))+"])")
	}
	return fmt.Sprintf("SELECT last(%q) %s GROUP BY time($__interval), %s fill(none)", q.field, q.influxQL(axisTags), quoted(slices.Concat(axisTags, q.by)))
}

// legend names a line, where format gives the value of a tag.
func (q trend) legend(format string) string {
	if len(q.by) == 0 {
		return q.name
	}
	return strings.Join(formatEach(format, q.by), " ")
}

// choices lists the values of axisTags[i] that the variables before it leave.
func choices(lang language, i int) string {
	tag, before := axisTags[i], axisTags[:i]
	if lang == flux {
		return pipe(source{measurement: "axis"}.flux(before, []string{"travel_km"}), "last()", "group()",
			fmt.Sprintf("distinct(column: %q)", tag), `keep(columns: ["_value"])`)
	}
	text := fmt.Sprintf(`SHOW TAG VALUES FROM "axislife_axis" WITH KEY = %q`, tag)
	if i > 0 {
		text += " WHERE " + strings.Join(influxQLVariables(before), " AND ")
	}
	return text
}
