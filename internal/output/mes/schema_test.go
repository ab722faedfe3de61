package mes

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/internal/output"
	"github.com/axislife/axislife/lifetracker"
	"github.com/axislife/axislife/lifetracker/motion"
)

// strictLoader reads the schemas with every object closed, so that a member
// that they do not describe fails the test.
type strictLoader struct{}

func (strictLoader) Load(url string) (any, error) {
	text, err := os.ReadFile(filepath.Join("..", "..", "..", "api", filepath.Base(url)))
	if err != nil {
		return nil, err
	}
	closed := strings.ReplaceAll(string(text), `"type": "object",`, `"type": "object", "additionalProperties": false,`)
	return jsonschema.UnmarshalJSON(strings.NewReader(closed))
}

func schema(t testing.TB, name string) *jsonschema.Schema {
	t.Helper()
	compiler := jsonschema.NewCompiler()
	compiler.UseLoader(strictLoader{})
	compiler.AssertFormat()
	compiled, err := compiler.Compile("file:///" + name + ".schema.json")
	if err != nil {
		t.Fatal(err)
	}
	return compiled
}

func validate(s *jsonschema.Schema, payload string) error {
	value, err := jsonschema.UnmarshalJSON(strings.NewReader(payload))
	if err != nil {
		return err
	}
	return s.Validate(value)
}

// decode checks a payload against its schema, and reads it.
func decode[T any](t *testing.T, name, payload string) (value T) {
	t.Helper()
	if err := validate(schema(t, name), payload); err != nil {
		t.Fatalf("%s: %v", payload, err)
	}
	if err := json.Unmarshal([]byte(payload), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

var monday = time.Date(2026, 1, 5, 8, 0, 0, 0, time.UTC)

// workedAxis has run past its lubrication interval of 10 m.
func workedAxis(t *testing.T, axis output.Axis) (*lifetracker.Tracker, time.Time) {
	t.Helper()
	tracker, err := lifetracker.New(lifetracker.Config{
		Machine: axis.Machine, Name: axis.Name,
		Axis: engine.Axis{
			Masses: []engine.Mass{{Mass: 300}},
			Screw:  &engine.Screw{DynamicRating: 40_000, StaticRating: 100_000, Lead: 0.01},
		},
		Motion:      motion.Config{Signals: motion.SignalsOf(motion.Position)},
		Lubrication: []lifetracker.LubricationPoint{{Name: "screw", Distance: 10, Lubricant: "NLGI 2", Amount: "2 ml"}},
	}, nil, monday)
	if err != nil {
		t.Fatal(err)
	}
	now := monday
	for i := range 6000 {
		now = monday.Add(time.Duration(i) * 20 * time.Millisecond)
		tracker.Alive(now)
		tracker.Observe(motion.Reading{Signal: motion.Position, Value: 0.3 * math.Sin(float64(i)/50), Stamp: now, Arrived: now})
		tracker.Advance(now)
	}
	return tracker, now
}

// fill sets every pointer, and gives every list an element.
func fill(value reflect.Value) {
	switch value.Kind() {
	case reflect.Pointer:
		value.Set(reflect.New(value.Type().Elem()))
		fill(value.Elem())
	case reflect.Slice:
		value.Set(reflect.MakeSlice(value.Type(), 1, 1))
		fill(value.Index(0))
	case reflect.Bool:
		value.SetBool(true)
	case reflect.String:
		enums := map[string]string{"Health": "ok", "LubricationStatus": "ok", "ForecastStatus": "dated", "FrictionStatus": "steady", "Severity": "info", "LoadSign": "right", "string": "screw"}
		value.SetString(enums[value.Type().Name()])
	case reflect.Struct:
		for field, member := range value.Fields() {
			if field.IsExported() {
				fill(member)
			}
		}
	}
}

func TestTheSchemaDescribesEveryMemberOfAReport(t *testing.T) {
	var full lifetracker.Report
	fill(reflect.ValueOf(&full).Elem())
	tracker, now := workedAxis(t, millX)
	full.Axes = append(full.Axes, tracker.Report(now))
	payload, err := json.Marshal(full)
	if err != nil {
		t.Fatal(err)
	}
	decode[lifetracker.Report](t, "report", string(payload))
}

func TestAStateKeepsAnOpenRangeExactly(t *testing.T) {
	tracker, now := workedAxis(t, millX)
	report := tracker.Report(now)
	want := lifetracker.Range{Low: 0.123456789012}
	report.Components[0].LifeUsedRange = want
	p := &publisher{states: states{newest: map[output.Axis]map[string]*state{}}}
	p.SetState(new(report))
	got := decode[lifetracker.AxisReport](t, "mqtt-state", string(p.takeStates()[0].Payload))
	if got.Components[0].LifeUsedRange != want {
		t.Errorf("got %+v, want %+v", got.Components[0].LifeUsedRange, want)
	}
}
