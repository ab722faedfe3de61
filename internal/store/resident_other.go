//go:build !linux

package store

import "go.etcd.io/bbolt"

// releasePages leaves it to the system to trim the mapped file from resident memory.
func releasePages(*bbolt.Tx) {}
