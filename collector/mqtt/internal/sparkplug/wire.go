package sparkplug

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"fmt"
	"io"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/axislife/axislife/collector/mqtt/internal/payload"
)

// Field numbers of sparkplug_b.proto.
const (
	payloadTimestamp = 1
	payloadMetrics   = 2
	payloadSeq       = 3
	payloadUUID      = 4
	payloadBody      = 5

	metricName       = 1
	metricAlias      = 2
	metricTimestamp  = 3
	metricDataType   = 4
	metricHistorical = 5
	metricNull       = 7
	metricProperties = 9
	intValue         = 10
	longValue        = 11
	floatValue       = 12
	doubleValue      = 13
	booleanValue     = 14
	stringValue      = 15
	bytesValue       = 16
	templateValue    = 18
	extensionValue   = 19

	templateMetrics      = 2
	templateIsDefinition = 5

	propertyKeys   = 1
	propertyValues = 2
	propertyInt    = 3
	propertyLong   = 4
)

var errNotProtobuf = errors.New("the payload is not Sparkplug B; check the source's format")

// field is one field of a protobuf message.
type field struct {
	number protowire.Number
	scalar uint64
	bytes  []byte
}

// eachField calls visit for each field of a message, until either fails.
func eachField(message []byte, visit func(field) error) error {
	for len(message) > 0 {
		number, kind, n := protowire.ConsumeTag(message)
		if n < 0 {
			return errNotProtobuf
		}
		message = message[n:]
		f := field{number: number}
		switch kind {
		case protowire.VarintType:
			f.scalar, n = protowire.ConsumeVarint(message)
		case protowire.Fixed64Type:
			f.scalar, n = protowire.ConsumeFixed64(message)
		case protowire.Fixed32Type:
			var bits uint32
			bits, n = protowire.ConsumeFixed32(message)
			f.scalar = uint64(bits)
		case protowire.BytesType:
			f.bytes, n = protowire.ConsumeBytes(message)
		default:
			n = -1
		}
		if n < 0 {
			return errNotProtobuf
		}
		message = message[n:]
		if err := visit(f); err != nil {
			return err
		}
	}
	return nil
}

// envelope is a payload, whose metrics are left encoded in body.
type envelope struct {
	body      []byte
	timestamp uint64
	seq       uint64
	hasSeq    bool
}

func parseEnvelope(body []byte) (envelope, error) {
	e, compressed, err := scanEnvelope(body)
	if err != nil || compressed == nil {
		return e, err
	}
	if body, err = decompress(compressed); err != nil {
		return e, err
	}
	e, _, err = scanEnvelope(body)
	return e, err
}

func scanEnvelope(body []byte) (e envelope, compressed []byte, err error) {
	e.body = body
	isCompressed := false
	err = eachField(body, func(f field) error {
		switch f.number {
		case payloadTimestamp:
			e.timestamp = f.scalar
		case payloadSeq:
			e.seq, e.hasSeq = f.scalar, true
		case payloadUUID:
			isCompressed = string(f.bytes) == "SPBV1.0_COMPRESSED"
		case payloadBody:
			compressed = f.bytes
		case payloadMetrics: // A broken message gives no value at all.
			return eachField(f.bytes, func(field) error { return nil })
		}
		return nil
	})
	if !isCompressed {
		compressed = nil
	}
	return e, compressed, err
}

// decompress reads the GZIP and DEFLATE of Eclipse Tahu, whose DEFLATE is zlib.
func decompress(compressed []byte) (body []byte, err error) {
	var reader io.Reader
	if bytes.HasPrefix(compressed, []byte{0x1f, 0x8b}) {
		reader, err = gzip.NewReader(bytes.NewReader(compressed))
	} else {
		reader, err = zlib.NewReader(bytes.NewReader(compressed))
	}
	if err == nil {
		body, err = io.ReadAll(io.LimitReader(reader, payload.MaxSize+1))
	}
	if err != nil {
		return nil, fmt.Errorf("decompress: %w", err)
	}
	if len(body) > payload.MaxSize {
		return nil, fmt.Errorf("%w: the payload decompresses to more than %d bytes", payload.ErrTooLarge, payload.MaxSize)
	}
	return body, nil
}

// metric is a Metric message. Its slices are views of the payload.
type metric struct {
	name             []byte
	alias            uint64
	hasAlias         bool
	timestamp        uint64
	dataType         dataType
	historical, null bool
	properties       []byte
	value            field // whose number is 0 where there is none
}

func parseMetric(message []byte) (m metric, err error) {
	err = eachField(message, func(f field) error {
		switch f.number {
		case metricName:
			m.name = f.bytes
		case metricAlias:
			m.alias, m.hasAlias = f.scalar, true
		case metricTimestamp:
			m.timestamp = f.scalar
		case metricDataType:
			m.dataType = dataType(f.scalar)
		case metricHistorical:
			m.historical = f.scalar != 0
		case metricNull:
			m.null = f.scalar != 0
		case metricProperties:
			m.properties = f.bytes
		default:
			if f.number >= intValue && f.number <= extensionValue {
				m.value = f
			}
		}
		return nil
	})
	return m, err
}

// eachMetric visits the metrics of a payload or a template, which are field 2 in both.
func eachMetric(message []byte, visit func(metric) error) error {
	return eachField(message, func(f field) error {
		if f.number != templateMetrics {
			return nil
		}
		m, err := parseMetric(f.bytes)
		if err != nil {
			return err
		}
		return visit(m)
	})
}

// bdSeq gives the number that ties a death to its birth. The envelope has been checked.
func (e envelope) bdSeq() (number uint64, found bool) {
	_ = eachMetric(e.body, func(m metric) error {
		if string(m.name) == "bdSeq" {
			number, found = m.value.scalar, true
		}
		return nil
	})
	return number, found
}

const goodQuality = 192

// quality gives the property Quality, which is good where it is missing.
func (m metric) quality() (code uint64, err error) {
	code = goodQuality
	keys, values, index := 0, 0, -1
	err = eachField(m.properties, func(f field) error {
		switch f.number {
		case propertyKeys:
			if string(f.bytes) == "Quality" {
				index = keys
			}
			keys++
		case propertyValues:
			if values++; values-1 == index {
				return eachField(f.bytes, func(f field) error {
					if f.number == propertyInt || f.number == propertyLong {
						code = f.scalar
					}
					return nil
				})
			}
		}
		return nil
	})
	return code, err
}

func isDefinition(template []byte) (is bool, err error) {
	err = eachField(template, func(f field) error {
		is = is || f.number == templateIsDefinition && f.scalar != 0
		return nil
	})
	return is, err
}

func rebirthRequest(unixMilli int64) []byte {
	varint := func(b []byte, number protowire.Number, value uint64) []byte {
		return protowire.AppendVarint(protowire.AppendTag(b, number, protowire.VarintType), value)
	}
	m := protowire.AppendString(protowire.AppendTag(nil, metricName, protowire.BytesType), "Node Control/Rebirth")
	m = varint(m, metricTimestamp, uint64(unixMilli))
	m = varint(m, metricDataType, uint64(typeBoolean))
	m = varint(m, booleanValue, 1)
	request := varint(nil, payloadTimestamp, uint64(unixMilli))
	return protowire.AppendBytes(protowire.AppendTag(request, payloadMetrics, protowire.BytesType), m)
}
