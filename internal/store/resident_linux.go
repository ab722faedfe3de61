package store

import (
	"syscall"

	"go.etcd.io/bbolt"
)

// releasePages takes the mapped file out of this process's resident memory,
// which would otherwise grow with the backlog. The kernel's cache keeps the
// pages, and a pointer into them stays valid.
func releasePages(tx *bbolt.Tx) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, tx.DB().Info().Data, uintptr(tx.Size()), syscall.MADV_DONTNEED)
}
