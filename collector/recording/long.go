package recording

import (
	"slices"
	"strings"
)

// The folded headers of a long table, most telling first.
var (
	tagNames = []string{
		"field", "tagname", "tag", "tagpath", "variable", "varname", "signal", "dataitem", "item", "itemid",
		"nodeid", "channel", "metric", "sensor", "parameter", "key", "name", "topic", "address", "id",
	}
	valueNames   = []string{"value", "val", "tagvalue", "varvalue", "numericvalue", "wert", "v"}
	qualityNames = []string{"quality", "statuscode", "status", "q"}
	// seriesNames tell apart the owners of tags that have the same name.
	seriesNames = []string{"measurement", "machine", "axis", "device", "asset", "topic"}
)

// longColumns are the columns of a table with a tag and a value in each row.
type longColumns struct {
	tag, value, quality, measurement int
	// series are the columns that tell one tag's series apart.
	series []int
	// conditions has, for each tag, the column of each of its conditions.
	conditions [][]int
	index      tagIndex
	// seen has the series that each tag was found in.
	seen []string
}

func (t *tableRows) findLongColumns() error {
	header, l := t.header, &t.long
	if t.file.options.Period > 0 {
		return optionErrorf("--period needs a column for each signal, and this table has a row for each value; leave it out")
	}
	l.tag, l.value = firstColumn(header, tagNames...), firstColumn(header, valueNames...)
	l.quality, l.measurement = firstColumn(header, qualityNames...), firstColumn(header, "measurement")
	influx := slices.Contains(header, "_field")
	l.series = nil
	for i, name := range header {
		influxTag := influx && name != "" && name[0] != '_' && name != "result" && name != "table" && i != l.quality
		if i != l.tag && (influxTag || slices.Contains(seriesNames, fold(name))) {
			l.series = append(l.series, i)
		}
	}
	l.conditions = make([][]int, len(t.file.selectors))
	for tag, s := range t.file.selectors {
		for _, c := range s.conditions {
			l.conditions[tag] = append(l.conditions[tag], firstColumn(header, c.column))
		}
	}
	if l.seen == nil {
		l.seen = make([]string, len(t.file.selectors))
	}
	return nil
}

func (t *tableRows) parseLong(cells []string, at int64) error {
	l := &t.long
	name, measurement := cellAt(cells, l.tag), cellAt(cells, l.measurement)
	if name == "value" && measurement != "" {
		name = measurement
	}
	tags := l.index.find(t.reader, name, func(s *selector) bool {
		t.file.noteName(name)
		return columnsNamed([]string{name}, s.name) != nil
	})
	for _, tag := range tags {
		if !t.meetsConditions(cells, tag) {
			continue
		}
		if t.surveying {
			t.file.found[tag].present = true
			if err := t.checkSeries(cells, tag, name); err != nil {
				return err
			}
		}
		t.add(tag, at, cellAt(cells, l.value), t.goodQuality(cellAt(cells, l.quality)))
	}
	return nil
}

func (t *tableRows) meetsConditions(cells []string, tag int) bool {
	for i, c := range t.file.selectors[tag].conditions {
		if !strings.EqualFold(cellAt(cells, t.long.conditions[tag][i]), c.value) {
			return false
		}
	}
	return true
}

// checkSeries refuses a tag that stands for the values of two machines.
func (t *tableRows) checkSeries(cells []string, tag int, name string) error {
	series := name
	for _, column := range t.long.series {
		series += "," + t.header[column] + "=" + cellAt(cells, column)
	}
	seen := &t.long.seen[tag]
	if *seen == "" {
		*seen = series
	}
	if *seen != series && fold(*seen) != fold(series) {
		return optionErrorf("%q is in more than one series; set the signal's column to one of them, as in %s or %s",
			t.file.selectors[tag].whole, quote(*seen), quote(series))
	}
	return nil
}

func (t *tableRows) goodQuality(cell string) bool {
	if cell == "" {
		return true
	}
	n := &t.file.notation
	good, isZero, isDA := goodQuality(cell)
	n.qualityDA, n.qualityZero = n.qualityDA || isDA, n.qualityZero || isZero
	return good && (!isZero || !n.qualityDA)
}
