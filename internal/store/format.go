package store

import (
	"fmt"
	"slices"
	"strconv"
)

// migration is the step from one format to the next. Every reading of a store's
// file, a snapshot or a backup passes through the steps that it needs.
//
// A store that cannot be rewritten, because it is only inspected or its disk is
// full, is read where it lies, and the buckets that it lacks read as empty. So a
// step may add records, but the old ones must stay readable.
type migration struct {
	// newBuckets are those of fixedBuckets that the later format brings.
	newBuckets []string
	// convert gives what a record of the earlier format becomes.
	convert func(record) []record
}

// migrations[n-1] leads from format n to format n+1. A released step never changes.
var migrations = [...]migration{
	{newBuckets: []string{baseBucket, logBucket, sequenceBucket, indexBucket}, convert: listFirstOutboxes},
}

// currentFormat is the version of the layout that this build writes.
const currentFormat = len(migrations) + 1

// listFirstOutboxes lists the two outboxes that every store of format 1 has.
func listFirstOutboxes(r record) []record {
	records := []record{r}
	if r.isFormat() {
		for _, output := range []string{"influxdb", "mes"} {
			records = append(records, listing(output+messagesSuffix), listing(output+pointsSuffix))
		}
	}
	return records
}

// bucketsOf gives the fixed buckets of a format.
func bucketsOf(format int) []string {
	names := slices.Clone(fixedBuckets)
	for _, step := range migrations[format-1:] {
		names = slices.DeleteFunc(names, func(name string) bool { return slices.Contains(step.newBuckets, name) })
	}
	return names
}

// formatKey names the record that holds the format. That record keeps its
// bucket, key and framing in every version, so that any version can read it.
const formatKey = "format"

func formatRecord(format int) record {
	return new(codec).encode(metaBucket, []byte(formatKey), []byte(strconv.Itoa(format)))
}

func (r record) isFormat() bool { return r.bucket == metaBucket && string(r.key) == formatKey }

// upgrader turns the sound records of one file into those of the current format.
type upgrader struct {
	format int // of the file; taken to be the current one until its record is met
	visit  func(record) error
}

func newUpgrader(visit func(record) error) *upgrader { return &upgrader{currentFormat, visit} }

func (u *upgrader) put(r record) error {
	if r.isFormat() {
		text := string(r.value[frameSize:])
		format, err := strconv.Atoi(text)
		if err != nil || format < 1 || format > currentFormat {
			return fmt.Errorf("%w (format %q; this version reads formats up to %d): install that version again, or restore a backup made by this one",
				ErrNewerFormat, text, currentFormat)
		}
		u.format = format
	}
	return u.convert(r, migrations[u.format-1:])
}

func (u *upgrader) convert(r record, steps []migration) error {
	if len(steps) == 0 {
		return u.visit(r)
	}
	return each(steps[0].convert(r), func(r record) error { return u.convert(r, steps[1:]) })
}
