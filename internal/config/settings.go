package config

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"unique"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/internal/display"
	"github.com/axislife/axislife/internal/units"
	"github.com/axislife/axislife/lifetracker"
)

// settingList describes what an axis was built from, for the history of its changes.
//
// It walks the built values and not the file, so it sees a part's figures and no
// spelling, and a new field is covered as it is added. The group of keys is walked
// alongside, by the names of the fields, for each key and its unit.
type settingList []lifetracker.Setting

// unlisted are the fields that move no result, and those that settingsOf lists in its own way.
var unlisted = []string{
	"Machine", "Name", "Source", "Lubricant", "Amount", "Notes", "Remarks", "Doubts", "Settings", "Column", "FormerNames",
	"Tilt", "Lubrication", "Signals", "Signal", "Apart", "Unsigned", "Tag", "Unit", "Scale", "Offset", "Modulo",
	"AlertsOff", "PriorOf", "NoInterval", "OwnSignal", "OwnFault", "Point", "PointName", "Spares", "SwitchedOffFor", "Labels", "LabelsOf",
}

// groupFields gives a group's name for a built field, where the two differ.
var groupFields = map[string]string{"At": "Centre", "Range": "Limits", "Thresholds": "Alerts", "Prior": "PriorUse", "Operating": "Hours"}

// settingsOf needs an axis that was built without a problem.
func settingsOf(axis Axis, g axisGroup, points []pointKeys) []lifetracker.Setting {
	var list settingList
	list.addFields("", reflect.ValueOf(withDefaults(axis.Tracker)), reflect.ValueOf(g))
	list.addMounting(axis.Tracker.Axis.Tilt, g.mechanicsKeys)
	for i, point := range axis.Tracker.Lubrication {
		list.addFields(points[i].path, reflect.ValueOf(point), reflect.ValueOf(points[i].intervalKeys))
		list.addSignals(points[i].path, axis.Bindings, i+1, points[i].signals())
	}
	for _, name := range slices.Sorted(maps.Keys(axis.Tracker.PriorOf)) {
		path := keyOfPart(name) + ".prior_use"
		list.add(path, "its own", "") // A new part has no other value that would show.
		list.addFields(path, reflect.ValueOf(axis.Tracker.PriorOf[name]), reflect.ValueOf(g.partPriors()[name]))
	}
	list.addSignals("signals", axis.Bindings, 0, g.Signals.kinds())
	if modulo := axis.Tracker.Motion.Modulo; modulo > 0 {
		list.add("signals.position.modulo", amountText(modulo, units.Length), g.Signals.Position.Modulo.v)
	}
	return slices.Clone(list) // Those of all axes are held at once, so none gets spare room.
}

// add shares its texts among the axes, most of which are alike. Copies would leave holes in the heap after the start.
func (l *settingList) add(path, value, written string) {
	if written == value {
		written = ""
	}
	if shared := func(text string) string { return unique.Make(text).Value() }; value != "" || written != "" {
		*l = append(*l, lifetracker.Setting{Key: shared(path), Value: shared(value), Written: shared(written)})
	}
}

// addFields lists a struct. A field that has no key stands under its own name, and
// a struct that has none stands for its fields.
func (l *settingList) addFields(path string, built, group reflect.Value) {
	for field, value := range built.Fields() {
		if !field.IsExported() || slices.Contains(unlisted, field.Name) {
			continue
		}
		name := cmp.Or(groupFields[field.Name], field.Name)
		switch declared, hasKey := group.Type().FieldByName(name); {
		case hasKey:
			l.addValue(joinKeys(path, declared.Tag.Get("key")), value, group.FieldByName(name), units.Dimension(declared.Tag.Get("unit")))
		case value.Kind() == reflect.Struct:
			l.addFields(path, value, group)
		default:
			l.addValue(joinKeys(path, strings.ToLower(name)), value, reflect.ValueOf(place{}), "")
		}
	}
}

// addValue lists what one key has become. given is that key's place in its group.
func (l *settingList) addValue(path string, built, given reflect.Value, dimension units.Dimension) {
	switch built.Kind() {
	case reflect.Pointer:
		if !built.IsNil() && built.Elem().IsZero() { // It differs from the default that nil stands for.
			l.add(path, amountText(0, dimension), "")
		} else if !built.IsNil() {
			l.addValue(path, built.Elem(), given, dimension)
		}
	case reflect.Slice:
		for i := range built.Len() {
			item := reflect.ValueOf(place{})
			if given.Kind() == reflect.Slice {
				if item = reflect.Zero(given.Type().Elem()); i < given.Len() {
					item = given.Index(i)
				}
			}
			l.addValue(path+indexKey(i), built.Index(i), item, dimension)
		}
	default:
		if text, isSingle := settingText(path, built, dimension); isSingle {
			l.add(path, text, writtenAmount(built, given, dimension))
		} else {
			l.addFields(path, built, given)
		}
	}
}

// writtenAmount gives a quantity or a span in the unit that the file has, if it was taken as it stands.
func writtenAmount(built, given reflect.Value, dimension units.Dimension) string {
	if q, ok := reflect.TypeAssert[quantity](given); ok && q.given() && built.CanFloat() && built.Float() == q.v {
		return amountLike(q.at.text, q.v, dimension)
	}
	if s, ok := reflect.TypeAssert[span](given); ok && s.given() {
		return amountLike(s.at.text, s.v.Seconds(), units.Time)
	}
	return ""
}

// addMounting gives one value to all the keys that add up to the tilt, so that only a new sum counts.
func (l *settingList) addMounting(sum engine.Tilt, k mechanicsKeys) {
	value := fmt.Sprintf("pitch %s, roll %s", amountText(sum.Pitch, units.Angle), amountText(sum.Roll, units.Angle))
	tilt := k.Tilt
	if !tilt.At.given() {
		tilt = k.Mounting.Tilt
	}
	written := cmp.Or(k.Mounting.Base.v, "horizontal")
	if tilt.At.given() {
		written += fmt.Sprintf(", tilted by pitch %s and roll %s", amountText(tilt.Pitch.v, units.Angle), amountText(tilt.Roll.v, units.Angle))
	}
	l.add("mounting", value, written)
}

// addSignals lists those of a lubrication point, or for 0 those of the axis.
func (l *settingList) addSignals(path string, bindings []Binding, point int, kinds []signalKind) {
	for _, kind := range kinds {
		if i := slices.IndexFunc(bindings, func(b Binding) bool { return b.Signal == kind.signal && int(b.Point) == point }); i >= 0 {
			l.addSignal(path+"."+kind.signal.String(), bindings[i], kind.group)
		}
	}
}

// addSignal gives one value to the keys that multiply, so that only a new product counts.
func (l *settingList) addSignal(path string, b Binding, g signalGroup) {
	l.add(path+".tag", b.Tag.Name, "")
	l.add(path+".topic", b.Tag.Topic, "")
	l.add(path+".raw", string(b.Tag.Raw), "")
	if b.Tag.Period > 0 {
		l.add(path+".sample_period", b.Tag.Period.String(), "")
	}
	factor := "× " + amountText(b.Scale, "")
	if g.Unit.given() {
		l.add(path+".unit", factor, display.Join(" of ", g.Unit.v, g.Rated.v))
	}
	l.add(path+".scale", factor, amountText(g.Scale.or(1), ""))
	if b.Offset != 0 {
		l.add(path+".offset", amountText(b.Offset, ""), g.Offset.v)
	}
	if g.Unsigned.v {
		l.add(path+".unsigned", "true", "")
	}
	if g.Sum.v {
		l.add(path+".sum", "true", "")
	}
	l.addFields(path, reflect.ValueOf(b), reflect.ValueOf(g))
}
