package store

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
)

// State is an axis's totals in two opaque parts. In a Batch, a nil part stays as it is.
type State struct {
	Axis string // any name that is unique in the store, such as "mill-1/x"
	Fast []byte // small, and stored at every checkpoint
	Slow []byte // bulky, and stored now and then. A Fast that comes with it is the base of the later ones.
}

// Command is the outcome of a command, kept for ever so that its id acts once.
type Command struct {
	ID     string
	Result []byte
}

// Rename moves an axis's state, log, history and trend to a name that has no state.
// It does nothing where From has no state, so a repeat is harmless.
type Rename struct{ From, To string }

// Axes names, in order, every axis that has a state.
func (s *Store) Axes() ([]string, error) {
	var axes []string
	err := s.read(func(tx txn) error {
		for r := range tx.from(fastBucket, nil) {
			axes = append(axes, string(r.key))
		}
		return nil
	})
	return axes, err
}

// State gives an axis's state. A part that was never stored is nil.
func (s *Store) State(axis string) (State, error) {
	state := State{Axis: axis}
	err := s.read(func(tx txn) (err error) {
		if state.Fast, err = tx.getFast([]byte(axis)); err != nil {
			return err
		}
		state.Slow, err = tx.get(slowBucket, []byte(axis))
		return err
	})
	return state, err
}

// CommandResult gives the result of the command with an id, if one was committed.
func (s *Store) CommandResult(id string) (result []byte, found bool, err error) {
	return s.lookUp(commandsBucket, id)
}

// HasRecording tells whether a recording's id was committed.
func (s *Store) HasRecording(id string) (bool, error) {
	_, found, err := s.lookUp(recordingsBucket, id)
	return found, err
}

func (s *Store) lookUp(bucket, id string) (data []byte, found bool, err error) {
	err = s.read(func(tx txn) (err error) {
		data, err = tx.get(bucket, idKey(id))
		return err
	})
	return data, data != nil, err
}

// idKey makes a valid key of an id of any length.
func idKey(id string) []byte {
	sum := sha256.Sum256([]byte(id))
	return sum[:]
}

func (tx txn) putState(state State) (err error) {
	if state.Fast != nil {
		err = tx.putFast([]byte(state.Axis), state.Fast, state.Slow != nil)
	}
	if state.Slow != nil && err == nil {
		err = tx.put(slowBucket, []byte(state.Axis), state.Slow)
	}
	if err != nil {
		return fmt.Errorf("axis %q: %w", state.Axis, err)
	}
	return nil
}

func (tx txn) putCommand(command Command) error {
	return tx.put(commandsBucket, idKey(command.ID), command.Result)
}

func (tx txn) putRecording(id string) error {
	return tx.put(recordingsBucket, idKey(id), nil)
}

func (tx txn) rename(rename Rename) error {
	from, to := []byte(rename.From), []byte(rename.To)
	fast := tx.Bucket([]byte(fastBucket))
	if fast.Get(from) == nil {
		return nil
	}
	if fast.Get(to) != nil {
		return fmt.Errorf("axis %q has a state of its own, so it cannot take over that of %q", to, from)
	}
	for _, bucket := range []string{fastBucket, baseBucket, slowBucket} {
		if r := tx.lookUp(bucket, from); r.value != nil {
			if err := tx.move(r, to); err != nil {
				return err
			}
		}
	}
	return errors.Join(tx.renameHistory(rename), tx.renameSeries(trendBucket, rename), tx.renameSeries(logBucket, rename))
}

// renameSeries is for a bucket whose keys begin with axisPrefix.
func (tx txn) renameSeries(bucket string, rename Rename) error {
	from := axisPrefix(rename.From)
	return each(tx.withPrefix(bucket, from), func(r record) error {
		return tx.move(r, append(axisPrefix(rename.To), r.key[len(from):]...))
	})
}

func (tx txn) move(r record, key []byte) error {
	if err := r.verify(); err != nil {
		return err
	}
	moved := sealed(record{r.bucket, key, bytes.Clone(r.value)})
	return errors.Join(tx.remove(r), tx.putRecord(moved))
}
