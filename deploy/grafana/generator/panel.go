package main

import (
	"github.com/grafana/grafana-foundation-sdk/go/barchart"
	"github.com/grafana/grafana-foundation-sdk/go/cog"
	"github.com/grafana/grafana-foundation-sdk/go/cog/variants"
	"github.com/grafana/grafana-foundation-sdk/go/common"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
	"github.com/grafana/grafana-foundation-sdk/go/stat"
	"github.com/grafana/grafana-foundation-sdk/go/table"
	"github.com/grafana/grafana-foundation-sdk/go/timeseries"
)

// panel is a view with its place. A dashboard is 24 wide.
type panel struct {
	title, description string
	width, height      uint32
	view               view
}

type view interface {
	build(language) (dashboard.Panel, error)
}

// Grafana's units. A suffix is never rescaled, so km stay km.
const (
	percent = "percentunit"
	date    = "time:YYYY-MM-DD"
	km      = "suffix: km"
	metres  = "suffix: m"
	hours   = "suffix: h"
	days    = "suffix: d"
	newtons = "suffix: N"
)

// column says how a tag or a field is shown.
type column struct {
	name, title, unit string
}

func tableTarget(lang language, query rows) *variants.UnknownDataqueryBuilder {
	return target(lang, 0, query.text(lang), variants.UnknownDataquery{"resultFormat": "table"})
}

// arrange keeps only some columns, in their order and with their titles.
func arrange(columns []column) []dashboard.DataTransformerConfig {
	var names []string
	order, titles := map[string]int{}, map[string]string{}
	for i, c := range columns {
		names, order[c.name], titles[c.name] = append(names, c.name), i, c.title
	}
	type organize struct {
		Order  map[string]int    `json:"indexByName"`
		Titles map[string]string `json:"renameByName"`
	}
	return []dashboard.DataTransformerConfig{
		{Id: "filterFieldsByName", Options: map[string]map[string][]string{"include": {"names": names}}},
		{Id: "organize", Options: organize{order, titles}},
	}
}

func (c column) properties() []dashboard.DynamicConfigValue {
	return []dashboard.DynamicConfigValue{{Id: "unit", Value: c.unit}}
}

func legend() *common.VizLegendOptionsBuilder {
	return common.NewVizLegendOptionsBuilder().ShowLegend(true).DisplayMode(common.LegendDisplayModeList).Placement(common.LegendPlacementBottom)
}

type tableView struct {
	query      rows
	columns    []column
	sortBy     string // a column's title
	descending bool
	empty      string // shown in place of no rows
}

func (v tableView) build(lang language) (dashboard.Panel, error) {
	builder := table.NewPanelBuilder().WithTarget(tableTarget(lang, v.query)).Transformations(arrange(v.columns)).NoValue(v.empty).
		SortBy([]cog.Builder[common.TableSortByFieldState]{common.NewTableSortByFieldStateBuilder().DisplayName(v.sortBy).Desc(v.descending)}).
		OverrideByRegexp(".*", []dashboard.DynamicConfigValue{{Id: "noValue", Value: "–"}})
	for _, c := range v.columns {
		if c.unit != "" {
			builder.OverrideByName(c.title, c.properties())
		}
		if c.name == "axis" {
			builder.OverrideByName(c.title, []dashboard.DynamicConfigValue{{Id: "links", Value: []map[string]string{{
				"title": "Open this axis",
				"url": "/d/" + uid("axis", lang) + "?${datasource:queryparam}&var-site=${__data.fields.Site:percentencode}" +
					"&var-machine=${__data.fields.Machine:percentencode}&var-axis=${__data.fields.Axis:percentencode}",
			}}}})
		}
	}
	return builder.Build()
}

type statView struct {
	query       summary
	unit, empty string
}

func (v statView) build(lang language) (dashboard.Panel, error) {
	return stat.NewPanelBuilder().WithTarget(tableTarget(lang, v.query)).Unit(v.unit).NoValue(v.empty).
		GraphMode(common.BigValueGraphModeNone).ColorMode(common.BigValueColorModeNone).
		ReduceOptions(common.NewReduceDataOptionsBuilder().Calcs([]string{"lastNotNull"})).Build()
}

type trendView struct {
	unit   string
	trends []trend
}

func (v trendView) build(lang language) (dashboard.Panel, error) {
	builder := timeseries.NewPanelBuilder().Unit(v.unit).Legend(legend())
	for i, t := range v.trends {
		builder.WithTarget(target(lang, i, t.text(lang), variants.UnknownDataquery{"resultFormat": "time_series", "alias": t.legend("$tag_%s")}))
		if lang == flux {
			builder.OverrideByQuery(string(rune('A'+i)), []dashboard.DynamicConfigValue{{Id: "displayName", Value: t.legend("${__field.labels.%s}")}})
		}
	}
	return builder.Build()
}

// binsView draws the bins of a guide or a screw. The first column is the x axis.
type binsView struct {
	measurement, component string
	columns                []column
}

func (v binsView) build(lang language) (dashboard.Panel, error) {
	query := latest{source{v.measurement, "component", v.component}, []string{"bin"}, []string{"in_use"}, []bound{{"in_use", ">", 0}}}
	for _, c := range v.columns {
		query.fields = append(query.fields, c.name)
	}
	builder := barchart.NewPanelBuilder().WithTarget(tableTarget(lang, query)).Transformations(arrange(v.columns)).Legend(legend()).
		XField(v.columns[0].title).XTickLabelSpacing(100).ShowValue(common.VisibilityModeNever).Orientation(common.VizOrientationVertical)
	for _, c := range v.columns {
		builder.OverrideByName(c.title, c.properties())
	}
	return builder.Build()
}
