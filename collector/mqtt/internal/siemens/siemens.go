// Package siemens reads the Industrial Edge Databus:
//
//	{"seq":1,"vals":[{"id":"103","val":4.1,"ts":"2026-01-05T08:00:00.1Z","qc":3}]}
//
// The ids change when the connector is configured anew, so tags are named as
// in the connector's retained metadata.
package siemens

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/tidwall/gjson"

	"github.com/axislife/axislife/collector"
	"github.com/axislife/axislife/collector/mqtt/internal/payload"
)

const metadataPrefix = "ie/m/j/"

// Decoder reads the format siemens.
type Decoder struct {
	out       *payload.Output
	described map[*payload.Topic]*metadata
}

// metadata describes one data topic.
type metadata struct {
	origin string            // the topic that it came on
	hash   string            // hashVersion, which data repeats as mdHashVer
	names  map[string]string // of the wanted tags, by id
}

// New makes a Decoder.
func New(out *payload.Output) *Decoder {
	return &Decoder{out: out, described: map[*payload.Topic]*metadata{}}
}

// Recognizes says whether a message has this format's shape.
func Recognizes(topic []byte, root gjson.Result) bool {
	return bytes.HasPrefix(topic, []byte(metadataPrefix)) ||
		root.Get("vals.0.id").Exists() || root.Get("records.0.vals.0.id").Exists()
}

// MetadataFilter gives the subscription that describes a data topic, such as
// ie/m/j/simatic/v1/s7c1/dp for ie/d/j/simatic/v1/s7c1/dp/r/PLC_1/default.
func MetadataFilter(topic string) string {
	rest, isData := strings.CutPrefix(topic, "ie/d/j/")
	if connector, _, found := strings.Cut(rest, "/dp/"); isData && found {
		return metadataPrefix + connector + "/dp"
	}
	return metadataPrefix + "#"
}

// Filters implements payload.Directory. Metadata comes first, to be there for the first data.
func (d *Decoder) Filters() []string {
	var filters []string
	for _, topic := range d.out.Topics() {
		filters = append(filters, MetadataFilter(topic))
	}
	slices.Sort(filters)
	return append(slices.Compact(filters), d.out.Topics()...)
}

// Reconnected implements payload.Directory. The ids may have changed, and the
// broker sends the metadata again.
func (d *Decoder) Reconnected(time.Duration) { clear(d.described) }

// Awaited implements payload.Directory.
func (d *Decoder) Awaited(topic *payload.Topic) string {
	if d.described[topic] != nil {
		return ""
	}
	return fmt.Sprintf("waiting for metadata on %s that describes the topic; check that the connector runs and that this user may read it", MetadataFilter(topic.Name))
}

// Decode implements payload.Decoder.
func (d *Decoder) Decode(name, body []byte) error {
	root, err := d.out.ParseJSON(body)
	if err != nil {
		return err
	}
	if bytes.HasPrefix(name, []byte(metadataPrefix)) {
		return d.learn(string(name), root)
	}
	topic := d.out.Topic(name)
	if topic == nil {
		return nil
	}
	known := d.described[topic]
	if known == nil {
		d.out.Refuse(collector.UnknownTag, name, "the data came before its metadata")
		return nil
	}
	if hash := root.Get("mdHashVer"); hash.Exists() && known.hash != "" && hash.Raw != known.hash {
		const detail = "the ids have changed; waiting for the new metadata"
		d.out.Refuse(collector.UnknownTag, name, detail)
		d.out.LoseRest(topic, collector.UnknownTag, detail)
		return nil
	}
	return payload.Elements(payload.Or(root.Get("records"), root), func(record gjson.Result) error {
		return d.record(topic, known, record)
	})
}

func (d *Decoder) record(topic *payload.Topic, known *metadata, record gjson.Result) error {
	values, recorded := record.Get("vals"), record.Get("ts")
	if !values.IsArray() {
		return errors.New(`the payload has no array "vals"; check the source's format`)
	}
	return payload.Elements(values, func(item gjson.Result) error {
		name, wanted := known.names[item.Get("id").String()]
		if !wanted {
			return nil
		}
		stamp, err := d.out.Stamp(topic, payload.Or(item.Get("ts"), recorded))
		if err == nil {
			d.out.JSON(topic, name, item.Get("val"), stamp, fault(item.Get("qc")))
		}
		return err
	})
}

func fault(quality gjson.Result) string {
	switch code := quality.Int(); {
	case !quality.Exists() || code >= 2:
		return ""
	case code == 1:
		return "the connector marks the quality as uncertain"
	}
	return "the connector marks the quality as bad"
}

// learn replaces all that an origin said before.
func (d *Decoder) learn(origin string, root gjson.Result) error {
	connections := root.Get("connections")
	if !connections.IsArray() {
		return errors.New(`the metadata has no array "connections"`)
	}
	maps.DeleteFunc(d.described, func(_ *payload.Topic, old *metadata) bool { return old.origin == origin })
	hash := strings.Clone(root.Get("hashVersion").Raw)
	defer func() {
		for topic, known := range d.described {
			if known.origin == origin {
				d.out.LoseRest(topic, collector.UnknownTag, "the new metadata has no such tag")
			}
		}
	}()
	return payload.Elements(connections, func(connection gjson.Result) error {
		return payload.Elements(connection.Get("dataPoints"), func(group gjson.Result) error {
			topic := d.out.Topic([]byte(group.Get("topic").Str))
			if topic == nil || topic.Name == "" {
				return nil
			}
			return d.describe(topic, &metadata{origin: origin, hash: hash, names: map[string]string{}}, group)
		})
	})
}

func (d *Decoder) describe(topic *payload.Topic, known *metadata, group gjson.Result) error {
	if d.described[topic] == nil || d.described[topic].origin != known.origin {
		d.described[topic] = known
	}
	return payload.Elements(group.Get("dataPointDefinitions"), func(point gjson.Result) error {
		if name := point.Get("name").Str; name != "" && d.out.Wants(topic, []byte(name)) {
			d.described[topic].names[strings.Clone(point.Get("id").String())] = strings.Clone(name)
			d.out.Mention(topic, name)
		}
		return nil
	})
}
