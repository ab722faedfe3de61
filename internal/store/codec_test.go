package store

import (
	"hash/crc32"
	"testing"
)

// A stored record cannot be read with another dictionary, so neither an editor nor git may touch a byte of it.
func TestTheDictionaryNeverChanges(t *testing.T) {
	t.Parallel()
	equal(t, "its checksum", crc32.ChecksumIEEE(dictionary), uint32(3832618274))
}
