package browse

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/axislife/axislife/collector/mqtt"
	"github.com/axislife/axislife/internal/testserver"
)

func TestBrokerTellsEachFormat(t *testing.T) {
	t.Parallel()
	broker := testserver.StartMosquitto(t, testserver.MosquittoOptions{})
	for _, message := range [][2]string{
		{"bare/pos", "4.099999904632568"},
		{"bare/mode", "auto"},
		{"gateway", `{"ts":1767600000000,"x":{"pos":[1.5,2]}}`},
		{"kep", `{"timestamp":1767600000000,"values":[{"id":"Ch.Dev.Pos","v":7,"q":true}]}`},
		{"ua", `{"Messages":[{"DataSetWriterId":1,"Payload":{"Pos":{"Value":8}}},{"DataSetWriterId":2,"Payload":{"Pos":9}}]}`},
		{"ie/m/j/s7/dp", `{"connections":[{"dataPoints":[{"topic":"ie/d/j/s7/dp/r/plc","dataPointDefinitions":[{"name":"Pos","id":"1"}]}]}]}`},
		{"ie/d/j/s7/dp/r/plc", `{"vals":[{"id":"1","val":3,"qc":3}]}`},
		{"spBv1.0/g/NDATA/late", "\x12\x04\x10\x07\x50\x05"},
	} {
		broker.PublishRetained(message[0], message[1])
	}
	node := testserver.StartSparkplug(t, broker, "g", "mill")

	// What arrives within a given time depends on the machine's load, so it tries again.
	expect := func(query Query, truncated bool, want ...string) {
		t.Helper()
		testserver.Eventually(t, fmt.Sprintf("%+v lists %q", query, want), func() bool {
			again := time.AfterFunc(150*time.Millisecond, func() {
				node.Publish(`{"type":"NBIRTH","timestamp":1767600000000,"metrics":[{"name":"Pos","alias":1,"type":"Int16","value":-5}]}`)
			})
			defer again.Stop()
			listing, err := Broker(t.Context(), mqtt.Options{Broker: broker.URL}, 400*time.Millisecond, query)
			var got []string
			for _, e := range listing.Entries {
				got = append(got, fmt.Sprintf("%s|%s|%s|%s|%.21s|%v", e.Topic, e.Tag, e.Format, e.TimeField, e.Value, e.Numeric))
			}
			t.Log(got, err)
			return slices.Equal(got, want) && listing.Truncated == truncated
		})
	}
	expect(Query{Search: "POS"}, false,
		"bare/pos||value||4.1|true",
		"gateway|x.pos[0]|json|ts|1.5|true",
		"gateway|x.pos[1]|json|ts|2|true",
		"ie/d/j/s7/dp/r/plc|Pos|siemens||3|true",
		"kep|Ch.Dev.Pos|kepware||7|true",
		"spBv1.0/g/mill|Pos|sparkplug||-5|true",
		"ua|2/Pos|opcua-json||9|true",
		"ua|Pos|opcua-json||8|true")
	expect(Query{Under: "bare/#", Limit: 1}, true, `bare/mode||value||"auto" is not a numbe|false`)
	expect(Query{Under: "ie/d/#"}, false, "ie/d/j/s7/dp/r/plc|Pos|siemens||3|true")
	expect(Query{Search: "late"}, false, "spBv1.0/g/late||sparkplug||waiting for the birth|false")
}
