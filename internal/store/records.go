package store

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"go.etcd.io/bbolt"
)

// format is the version of the layout. The record that holds it keeps its
// bucket, key and framing in every version, so that any version can read it.
const (
	format    = 1
	formatKey = "format"
)

// What changes at different paces has different buckets, because bbolt
// rewrites a record's neighbours with it.
const (
	metaBucket       = "meta"
	fastBucket       = "fast"       // axis → State.Fast
	slowBucket       = "slow"       // axis → State.Slow
	historyBucket    = "history"    // time, rank within the instant, axis → Entry.Data
	commandsBucket   = "commands"   // SHA-256 of the id → Command.Result
	recordingsBucket = "recordings" // SHA-256 of the id → nothing
	trendBucket      = "trend"      // length of axis, axis, time → TrendPoint.Data
	messagesSuffix   = "/messages"  // after an output's name: label → parcel of one message
	pointsSuffix     = "/points"    // after an output's name: label → parcel of points
)

var (
	// coreBuckets must agree with each other, and cannot be done without.
	coreBuckets = append([]string{metaBucket, fastBucket, slowBucket, historyBucket, commandsBucket, recordingsBucket},
		outputBuckets(messagesSuffix)...)
	// bulkBuckets hold series in which each record stands by itself.
	bulkBuckets = append([]string{trendBucket}, outputBuckets(pointsSuffix)...)
	allBuckets  = slices.Concat(coreBuckets, bulkBuckets)
)

func outputBuckets(suffix string) []string {
	var names []string
	for _, name := range outputNames {
		names = append(names, name+suffix)
	}
	return names
}

func isOutbox(bucket string) bool {
	return strings.HasSuffix(bucket, messagesSuffix) || strings.HasSuffix(bucket, pointsSuffix)
}

// record is a key and its value as stored: a CRC-32 of the key and the rest,
// a byte that says whether the data is deflated, and the data.
type record struct {
	bucket     string
	key, value []byte
}

const (
	checksumSize = 4
	frameSize    = checksumSize + 1
	plain        = 0
	deflated     = 1
	// worthDeflating is the least size at which deflate saves more than it costs.
	worthDeflating = 256
)

func (r record) checksum() uint32 {
	return crc32.Update(crc32.ChecksumIEEE(r.key), crc32.IEEETable, r.value[checksumSize:])
}

func (r record) verify() error {
	if len(r.value) < frameSize || binary.BigEndian.Uint32(r.value) != r.checksum() {
		return fmt.Errorf("%w: a record in %s fails its checksum", ErrDamaged, r.bucket)
	}
	return nil
}

// digest is a value's share of its bucket's sum, which shows a missing or a stale record.
func digest(value []byte) uint64 {
	if len(value) < frameSize {
		return 0
	}
	return 1<<32 + uint64(binary.BigEndian.Uint32(value))
}

// checkFormat refuses a sound format record of a later version, and passes any other record.
func (r record) checkFormat() error {
	if r.bucket != metaBucket || string(r.key) != formatKey {
		return nil
	}
	if found := string(r.value[frameSize:]); found != strconv.Itoa(format) {
		return fmt.Errorf("%w (format %q; this version reads format %d): install that version again, or restore a backup made by this one",
			ErrNewerFormat, found, format)
	}
	return nil
}

// codec frames values. It keeps its compressor, which takes most of a megabyte.
type codec struct {
	deflater *flate.Writer
	inflater io.ReadCloser
}

func (c *codec) encode(bucket string, key, data []byte) record {
	value := bytes.NewBuffer(make([]byte, frameSize))
	if len(data) < worthDeflating {
		value.Write(data)
	} else {
		// Neither a valid level nor a write to memory can fail.
		if c.deflater == nil {
			c.deflater, _ = flate.NewWriter(nil, flate.DefaultCompression)
		}
		value.Bytes()[checksumSize] = deflated
		c.deflater.Reset(value)
		_, _ = c.deflater.Write(data)
		_ = c.deflater.Close()
	}
	r := record{bucket, key, value.Bytes()}
	binary.BigEndian.PutUint32(r.value, r.checksum())
	return r
}

// decode gives a record's data in memory of its own.
func (c *codec) decode(r record) ([]byte, error) {
	if err := r.verify(); err != nil {
		return nil, err
	}
	data := r.value[frameSize:]
	if r.value[checksumSize] == plain {
		return bytes.Clone(data), nil
	}
	if c.inflater == nil {
		c.inflater = flate.NewReader(nil)
	}
	if err := c.inflater.(flate.Resetter).Reset(bytes.NewReader(data), nil); err != nil {
		return nil, err
	}
	return io.ReadAll(c.inflater)
}

// txn is a transaction that keeps checksums and digests.
type txn struct {
	*bbolt.Tx
	*codec
}

// get gives nil where there is no such key.
func (tx txn) get(bucket string, key []byte) ([]byte, error) {
	value := tx.Bucket([]byte(bucket)).Get(key)
	if value == nil {
		return nil, nil
	}
	return tx.decode(record{bucket, key, value})
}

func (tx txn) put(bucket string, key, data []byte) error {
	return tx.putRecord(tx.encode(bucket, key, data))
}

func (tx txn) putRecord(r record) error {
	b := tx.Bucket([]byte(r.bucket))
	if err := b.SetSequence(b.Sequence() - digest(b.Get(r.key)) + digest(r.value)); err != nil {
		return err
	}
	return b.Put(r.key, r.value)
}

func (tx txn) remove(r record) error {
	b := tx.Bucket([]byte(r.bucket))
	if err := b.SetSequence(b.Sequence() - digest(r.value)); err != nil {
		return err
	}
	return b.Delete(r.key)
}

// releaseAfter is how many bytes a scan touches before it hands their pages back.
const releaseAfter = 256 << 10

// from yields a bucket's records in order, unverified, from a key on. They are
// valid until the transaction ends, and the bucket must not change meanwhile.
func (tx txn) from(bucket string, start []byte) func(yield func(record) bool) {
	return func(yield func(record) bool) {
		cursor := tx.Bucket([]byte(bucket)).Cursor()
		touched := 0
		for key, value := cursor.Seek(start); key != nil && yield(record{bucket, key, value}); key, value = cursor.Next() {
			if touched += len(key) + len(value); touched > releaseAfter {
				releasePages(tx.Tx)
				touched = 0
			}
		}
	}
}

// withPrefix gives the records whose keys begin with prefix.
func (tx txn) withPrefix(bucket string, prefix []byte) []record {
	var records []record
	for r := range tx.from(bucket, prefix) {
		if !bytes.HasPrefix(r.key, prefix) {
			break
		}
		records = append(records, r)
	}
	return records
}

// timeSize is the length of a time in a key: seconds, then nanoseconds.
const timeSize = 12

// appendTime writes any time so that earlier ones sort first.
func appendTime(key []byte, t time.Time) []byte {
	key = binary.BigEndian.AppendUint64(key, uint64(t.Unix())^1<<63)
	return binary.BigEndian.AppendUint32(key, uint32(t.Nanosecond()))
}

func timeAt(key []byte) time.Time {
	return time.Unix(int64(binary.BigEndian.Uint64(key)^1<<63), int64(binary.BigEndian.Uint32(key[8:]))).UTC()
}
