package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"time"

	"go.etcd.io/bbolt"
)

// record is a key and its value as stored: a CRC-32 of the key and the rest,
// a byte that says whether the data is deflated, and the data.
type record struct {
	bucket     string
	key, value []byte
}

const (
	checksumSize = 4
	frameSize    = checksumSize + 1
)

func (r record) checksum() uint32 {
	return crc32.Update(crc32.ChecksumIEEE(r.key), crc32.IEEETable, r.value[checksumSize:])
}

// sealed writes a record's checksum into its value.
func sealed(r record) record {
	binary.BigEndian.PutUint32(r.value, r.checksum())
	return r
}

// clone gives a record that outlasts its transaction.
func (r record) clone() record { return record{r.bucket, bytes.Clone(r.key), bytes.Clone(r.value)} }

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

// txn is a transaction that keeps checksums and digests.
type txn struct {
	*bbolt.Tx
	*codec
	format int // of the file
	pins   []*logPin
}

// get gives nil where there is no such key.
func (tx txn) get(bucket string, key []byte) ([]byte, error) {
	r := tx.lookUp(bucket, key)
	if r.value == nil {
		return nil, nil
	}
	return tx.decode(r)
}

// lookUp gives a record unverified, and with no value where there is no such key.
func (tx txn) lookUp(bucket string, key []byte) record {
	if tx.lacks(bucket) {
		return record{bucket, key, nil}
	}
	return record{bucket, key, tx.Bucket([]byte(bucket)).Get(key)}
}

func (tx txn) put(bucket string, key, data []byte) error {
	return tx.putRecord(tx.encode(bucket, key, data))
}

func (tx txn) putRecord(r record) error {
	b, err := tx.bucketToWrite(r.bucket)
	if err != nil {
		return err
	}
	tx.keepForPins(r)
	before := b.Get(r.key)
	if err := errors.Join(tx.reindex(r.bucket, r.key, before, r.value), b.SetSequence(b.Sequence()-digest(before)+digest(r.value))); err != nil {
		return err
	}
	return b.Put(r.key, r.value)
}

func (tx txn) remove(r record) error {
	tx.keepForPins(r)
	b := tx.Bucket([]byte(r.bucket))
	if err := errors.Join(tx.reindex(r.bucket, r.key, r.value, nil), b.SetSequence(b.Sequence()-digest(r.value))); err != nil {
		return err
	}
	return b.Delete(r.key)
}

// from yields a bucket's records in order, unverified, from a key on. They are
// valid until the transaction ends, and the bucket must not change meanwhile.
func (tx txn) from(bucket string, start []byte) func(yield func(record) bool) {
	return func(yield func(record) bool) {
		if tx.lacks(bucket) {
			return
		}
		cursor := tx.Bucket([]byte(bucket)).Cursor()
		for key, value := cursor.Seek(start); key != nil; key, value = cursor.Next() {
			if !yield(record{bucket, key, value}) {
				return
			}
		}
	}
}

// withPrefix gives the records whose keys begin with prefix.
func (tx txn) withPrefix(bucket string, prefix []byte) []record {
	return tx.appendWithPrefix(nil, bucket, prefix)
}

func (tx txn) appendWithPrefix(records []record, bucket string, prefix []byte) []record {
	for r := range tx.from(bucket, prefix) {
		if !bytes.HasPrefix(r.key, prefix) {
			break
		}
		records = append(records, r)
	}
	return records
}

// axisPrefix begins the keys of an axis in a bucket that has many for each.
func axisPrefix(axis string) []byte {
	return append(binary.AppendUvarint(nil, uint64(len(axis))), axis...)
}

// axisOfKey is the inverse of axisPrefix.
func axisOfKey(key []byte) string {
	length, size := binary.Uvarint(key)
	return string(key[size:][:length])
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
