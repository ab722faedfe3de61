package store

import (
	"bytes"
	"slices"
	"strings"

	"go.etcd.io/bbolt"
)

// What changes at different paces has different buckets, because bbolt
// rewrites a record's neighbours with it.
const (
	metaBucket       = "meta"       // the format, the Origin, each Mark, and a listing for each bucket of an outbox
	fastBucket       = "fast"       // axis → State.Fast, as its changes since the base
	baseBucket       = "base"       // axis → an earlier State.Fast
	slowBucket       = "slow"       // axis → State.Slow
	logBucket        = "log"        // length of axis, axis, LogPage.Key → LogPage.Data
	historyBucket    = "history"    // time, rank within the instant, axis → Entry.Data
	indexBucket      = "index"      // term, key in the history → nothing
	sequenceBucket   = "sequence"   // Entry.Sequence → the time and the rank of its entry
	commandsBucket   = "commands"   // SHA-256 of the id → Command.Result
	recordingsBucket = "recordings" // SHA-256 of the id → nothing
	trendBucket      = "trend"      // length of axis, axis, time → TrendPoint.Data
	messagesSuffix   = "/messages"  // after an output's name: label → bundle of one message
	pointsSuffix     = "/points"    // after an output's name: label → bundle of points
)

// fixedBuckets are in every store. An outbox's buckets come with its first messages.
var fixedBuckets = []string{metaBucket, baseBucket, fastBucket, slowBucket, logBucket, historyBucket, sequenceBucket, indexBucket, commandsBucket, recordingsBucket, trendBucket}

// outputOf gives the output whose outbox a bucket is part of.
func outputOf(bucket string) (name string, ok bool) {
	if name, ok = strings.CutSuffix(bucket, messagesSuffix); ok {
		return name, true
	}
	return strings.CutSuffix(bucket, pointsSuffix)
}

func isOutbox(bucket string) bool {
	_, ok := outputOf(bucket)
	return ok
}

// isBulk is true of series in which each record stands by itself, and of the index. The other
// buckets are the core: they must agree with each other, and cannot be done without.
func isBulk(bucket string) bool {
	return bucket == trendBucket || bucket == indexBucket || strings.HasSuffix(bucket, pointsSuffix)
}

const listingPrefix = "bucket "

// listing is the record that says that a bucket exists. No checksum covers the
// names of buckets, so a lost outbox would otherwise look like one never used.
func listing(bucket string) record {
	return new(codec).encode(metaBucket, []byte(listingPrefix+bucket), nil)
}

// listed gives the bucket that a record is the listing of.
func (r record) listed() (bucket string, ok bool) {
	name, ok := bytes.CutPrefix(r.key, []byte(listingPrefix))
	if !ok || r.bucket != metaBucket {
		return "", false
	}
	return string(name), true
}

// buckets names all that the file has, with the format's bucket first.
func (tx txn) buckets() []string {
	names := bucketsOf(tx.format)
	_ = tx.ForEach(func(name []byte, _ *bbolt.Bucket) error { // The visit cannot fail.
		if isOutbox(string(name)) {
			names = append(names, string(name))
		}
		return nil
	})
	return names
}

// lacks tells whether a bucket is rightly absent, and so reads as empty.
func (tx txn) lacks(bucket string) bool {
	return tx.Bucket([]byte(bucket)) == nil && !slices.Contains(bucketsOf(tx.format), bucket)
}

// tightFill is for the buckets whose records are appended or replaced, and seldom put
// between others. bbolt leaves half of each page empty, and writes that half too.
const tightFill = 1

// bucketToWrite makes an outbox's bucket when it is first used.
func (tx txn) bucketToWrite(name string) (*bbolt.Bucket, error) {
	if tx.lacks(name) {
		if err := tx.putRecord(listing(name)); err != nil {
			return nil, err
		}
		return tx.CreateBucket([]byte(name))
	}
	b := tx.Bucket([]byte(name))
	if name == logBucket || name == fastBucket || name == baseBucket || name == trendBucket {
		b.FillPercent = tightFill
	}
	return b, nil
}
