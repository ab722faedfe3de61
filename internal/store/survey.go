package store

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
)

// survey is what reading a store's file showed.
type survey struct {
	damage error // nil for a sound file
	format int
	whole  map[string]bool // for each bucket that was looked for, whether no record is lost
}

// mayLack tells whether records of a bucket may be lost. A bucket that was not
// looked for never existed, unless its listing is what was lost.
func (s survey) mayLack(bucket string) bool {
	if whole, sought := s.whole[bucket]; sought {
		return !whole
	}
	return !s.whole[metaBucket]
}

func (s survey) mayLackStates() bool { return s.mayLack(fastBucket) || s.mayLack(baseBucket) }

func (s survey) coreIsWhole() bool {
	for bucket, whole := range s.whole {
		if !whole && !isBulk(bucket) {
			return false
		}
	}
	return s.whole[metaBucket]
}

// checkFile is readFile with no visits. Its memory does not grow with the file.
func checkFile(path string) (survey, error) { return readFile(path, nil) }

// readFile visits every sound record of a store's file, in the current format. Damage is not an error.
func readFile(path string, visit func(record) error) (survey, error) {
	file, err := os.Open(path)
	if errors.Is(err, os.ErrNotExist) {
		return survey{damage: fmt.Errorf("%w: the file is missing", ErrDamaged)}, nil
	} else if err != nil {
		return survey{}, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return survey{}, err
	}
	f := pageFile{file: file}
	if !f.readMeta(info.Size()) {
		return survey{damage: f.damage}, nil
	}
	return f.readBuckets(visit)
}

// readBuckets begins with the meta bucket, which tells what others there must be.
func (f *pageFile) readBuckets(visit func(record) error) (found survey, err error) {
	heads := f.buckets()
	if f.keepsNothing = visit == nil; f.keepsNothing {
		visit = ignore
	}
	var outboxes []string
	upgrade := newUpgrader(func(r record) error {
		if bucket, ok := r.listed(); ok {
			outboxes = append(outboxes, bucket)
		}
		return visit(r)
	})
	found.whole = map[string]bool{}
	read := func(name string) (err error) {
		if _, done := found.whole[name]; !done {
			found.whole[name], err = f.readBucket(name, heads[name], upgrade.put)
		}
		return err
	}
	if err := read(metaBucket); err != nil {
		return survey{}, err
	}
	if !found.whole[metaBucket] {
		for _, name := range slices.Sorted(maps.Keys(heads)) {
			if isOutbox(name) {
				outboxes = append(outboxes, name)
			}
		}
	}
	if err := each(append(bucketsOf(upgrade.format), outboxes...), read); err != nil {
		return survey{}, err
	}
	f.checkFreelist()
	found.damage, found.format = f.damage, upgrade.format
	return found, nil
}

func ignore(record) error { return nil }
