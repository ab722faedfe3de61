package mqtt

import (
	"fmt"
	"strings"
	"testing"

	"github.com/axislife/axislife/internal/testserver"
)

const (
	siemensData          = "ie/d/j/simatic/v1/s7c1/dp/r/PLC_1/default"
	siemensMetadataTopic = "ie/m/j/simatic/v1/s7c1/dp"
)

func siemensMetadata(hash int, positionID, loadID string) string {
	return fmt.Sprintf(`{"seq":1,"hashVersion":%d,"connections":[{"name":"PLC_1","type":"S7","dataPoints":[
		{"name":"default","topic":%q,"publishType":"bulk","dataPointDefinitions":[
			{"name":"X.Pos","id":%q,"dataType":"Real"},{"name":"X.Load","id":%q,"dataType":"Real"}]}]}]}`,
		hash, siemensData, positionID, loadID)
}

func TestSiemensFollowsItsMetadata(t *testing.T) {
	t.Parallel()
	broker := testserver.StartMosquitto(t, testserver.MosquittoOptions{})
	broker.PublishRetained(siemensMetadataTopic, siemensMetadata(1, "103", "104"))
	sink := start(t, Options{Broker: broker.URL, Format: Siemens}, tagsOn(siemensData, "X.Pos"))
	sink.awaitLink(t, 1)

	broker.Publish(siemensData, `{"seq":1,"mdHashVer":1,"vals":[{"id":"103","val":4.1,"ts":"2026-01-05T08:00:00.1Z","qc":3},{"id":"104","val":9,"qc":3}]}`)
	sink.expect(t, "X.Pos=4.1@100ms")

	swapped := `{"seq":2,"mdHashVer":2,"vals":[{"id":"103","val":9,"qc":3},{"id":"104","val":4.2,"qc":2}]}`
	broker.Publish(siemensData, swapped)
	sink.expect(t, "- refused unknown_tag", "X.Pos refused unknown_tag", "X.Pos bad")
	broker.PublishRetained(siemensMetadataTopic, siemensMetadata(2, "104", "103"))
	broker.Publish(siemensData, swapped)
	sink.expect(t, "X.Pos=4.2")

	broker.PublishRetained(siemensMetadataTopic, strings.Replace(siemensMetadata(3, "104", "103"), "X.Pos", "X.Renamed", 1))
	sink.expect(t, "X.Pos refused unknown_tag", "X.Pos bad")
}

func TestSiemensQualityAndTimeSeries(t *testing.T) {
	source := newOffline(t, Options{Format: Siemens}, tagsOn(siemensData, "X.Pos"))
	source.feed(siemensMetadataTopic, siemensMetadata(1, "103", "104"))
	source.feed(siemensData, `{"vals":[{"id":"103","val":1,"qc":0},{"id":103,"val":1,"qc":1}]}`)
	source.check(t, "X.Pos refused bad_status", "X.Pos bad", "X.Pos refused bad_status", "X.Pos bad")
	source.feed(siemensData, `{"records":[{"ts":"2026-01-05T08:00:01Z","vals":[{"id":"103","val":1}]},{"ts":"2026-01-05T08:00:02Z","vals":[{"id":"103","val":2}]}]}`)
	source.check(t, "X.Pos=1@1s", "X.Pos=2@2s")
}

func TestSiemensSaysThatItWaitsForMetadata(t *testing.T) {
	source := newOffline(t, Options{Format: Siemens}, tagsOn(siemensData, "X.Pos"))
	source.feed(siemensData, `{"vals":[{"id":"103","val":1,"qc":3}]}`)
	for range 10 {
		source.receiver.out.Explain(source.receiver.decoder)
	}
	source.check(t, "- refused unknown_tag", "X.Pos refused unknown_tag")
	source.awaitDetail(t, "waiting for metadata on "+siemensMetadataTopic)
}
