package store

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
)

// A checkpoint stores only what a state has changed. The state is deflated with an
// earlier one, its base, as the dictionary, so all that the two share takes a few
// bits. The base lies plain in a bucket of its own, and is seldom written.

// changesSince gives the record of a state. It ends with the state's own checksum,
// since another base would give other digits, and no error.
func (c *codec) changesSince(base record, data []byte) record {
	c.begin(deflatedWithBase)
	c.deflate(c.quickDeflater(), base.value[frameSize:], data)
	c.room.Write(binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(data)))
	return c.end(fastBucket, base.key)
}

// stateOf gives the data of a record of the fastBucket. One of format 1 needs no base.
func (c *codec) stateOf(r, base record) ([]byte, error) {
	if err := r.verify(); err != nil || r.value[checksumSize] != deflatedWithBase {
		return c.decode(r)
	}
	if end := len(r.value) - checksumSize; end >= frameSize && base.verify() == nil {
		data, err := c.inflate(r.value[frameSize:end], base.value[frameSize:], len(base.value))
		if err == nil && crc32.ChecksumIEEE(data) == binary.BigEndian.Uint32(r.value[end:]) {
			return data, nil
		}
	}
	return nil, fmt.Errorf("%w: the state of %q does not fit its base", ErrDamaged, r.key)
}

// getFast gives nil for an axis that has no state.
func (tx txn) getFast(axis []byte) ([]byte, error) {
	r := tx.lookUp(fastBucket, axis)
	if r.value == nil {
		return nil, nil
	}
	return tx.stateOf(r, tx.lookUp(baseBucket, axis))
}

// putFast makes the state its own base if it is told to, or has no sound one.
func (tx txn) putFast(axis, data []byte, rebase bool) error {
	base := tx.lookUp(baseBucket, axis)
	if rebase || base.verify() != nil {
		base = tx.encodePlain(baseBucket, axis, data)
		if err := tx.putRecord(base); err != nil {
			return err
		}
	}
	return tx.putRecord(tx.changesSince(base, data))
}
