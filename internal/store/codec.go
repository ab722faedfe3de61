package store

import (
	"bytes"
	_ "embed"
	"io"

	"github.com/klauspost/compress/flate"
)

// The ways in which a value holds its data.
const (
	plain = iota
	deflated
	deflatedWithDictionary
	deflatedWithBase // see changes.go
)

// worthDeflating is the least size at which deflate saves more than it costs.
const worthDeflating = 256

// dictionary has the usual words of the records, which a short one could not learn
// from itself. It is part of the format, and never changes.
//
//go:embed dictionary.txt
var dictionary []byte

// codec frames values. It keeps its compressor, which takes most of a megabyte.
type codec struct {
	deflater *flate.Writer
	inflater io.ReadCloser
	// room is where a value is put together.
	room bytes.Buffer
	// unpacked is where a bundle is, before that.
	unpacked []byte
}

// encode is quick rather than tight, since most records are replaced within seconds.
func (c *codec) encode(bucket string, key, data []byte) record {
	if len(data) < worthDeflating {
		return c.encodePlain(bucket, key, data)
	}
	c.begin(deflatedWithDictionary)
	c.deflate(c.quickDeflater(), dictionary, data)
	return c.end(bucket, key)
}

// encodeTightly is for a large record that may wait for weeks.
func (c *codec) encodeTightly(bucket string, key, data []byte) record {
	const level = 7 // the first that searches as gzip does
	deflater, _ := flate.NewWriter(nil, level)
	c.begin(deflated)
	c.deflate(deflater, nil, data)
	return c.end(bucket, key)
}

func (c *codec) encodePlain(bucket string, key, data []byte) record {
	c.begin(plain)
	c.room.Write(data)
	return c.end(bucket, key)
}

func (c *codec) quickDeflater() *flate.Writer {
	if c.deflater == nil {
		c.deflater, _ = flate.NewWriter(nil, flate.BestSpeed) // The level is valid.
	}
	return c.deflater
}

func (c *codec) begin(way byte) {
	c.room.Reset()
	c.room.Write([]byte{checksumSize: way})
}

func (c *codec) deflate(deflater *flate.Writer, words, data []byte) {
	deflater.ResetDict(&c.room, words)
	_, _ = deflater.Write(data) // A write to memory cannot fail.
	_ = deflater.Close()
}

func (c *codec) end(bucket string, key []byte) record {
	return sealed(record{bucket, key, bytes.Clone(c.room.Bytes())})
}

// decode gives a record's data in memory of its own.
func (c *codec) decode(r record) ([]byte, error) {
	const usualRatio = 3
	return c.decodeSized(r, usualRatio*len(r.value))
}

// decodeSized is decode for data of about a known size.
func (c *codec) decodeSized(r record, size int) ([]byte, error) {
	if err := r.verify(); err != nil {
		return nil, err
	}
	switch packed := r.value[frameSize:]; r.value[checksumSize] {
	case plain:
		return bytes.Clone(packed), nil
	case deflatedWithDictionary:
		return c.inflate(packed, dictionary, size)
	default:
		return c.inflate(packed, nil, size)
	}
}

func (c *codec) inflate(packed, words []byte, size int) ([]byte, error) {
	if c.inflater == nil {
		c.inflater = flate.NewReader(nil)
	}
	if err := c.inflater.(flate.Resetter).Reset(bytes.NewReader(packed), words); err != nil {
		return nil, err
	}
	const greatestRatio = 1032 // of deflate, which bounds what a false size can take
	data := bytes.NewBuffer(make([]byte, 0, min(size, greatestRatio*len(packed))+bytes.MinRead))
	_, err := data.ReadFrom(c.inflater)
	return data.Bytes(), err
}
