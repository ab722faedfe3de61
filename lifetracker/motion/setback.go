package motion

import (
	"encoding/binary"
	"math"
	"slices"
)

// setback tells a source clock that was set back from samples that are sent a
// second time. Both bring stamps that have passed, but a clock goes on at its
// own pace with new values, while a resend hurries through known ones.
type setback struct {
	// held waits for the verdict, so that a clock step loses nothing.
	held []Reading
	// first and last are the run's lead readings so far.
	first, last Reading
	// movingSeconds counts the run's seconds in which the lead signal changed.
	movingSeconds int
	movingSecond  int64
	resent        bool

	// landmarks fingerprint one lead reading of each recent second of motion.
	landmarks      [128]uint32
	nextLandmark   int
	landmarkSecond instant
}

const (
	// setbackProof is how many seconds of motion prove a new clock.
	setbackProof = 4
	// setbackPace is the least share of the stamps' span that arrival must take.
	setbackPace = 0.4
)

func fingerprint(stamp instant, value float64) uint32 {
	const mix = 0x9E3779B97F4A7C15
	return uint32((uint64(stamp)*mix^math.Float64bits(value))*mix>>32) | 1
}

// remember notes a fresh lead reading that differs from the one before.
func (s *setback) remember(stamp instant, value float64) {
	if stamp/second == s.landmarkSecond {
		return
	}
	s.landmarkSecond = stamp / second
	s.addLandmark(fingerprint(stamp, value))
}

func (s *setback) addLandmark(landmark uint32) {
	s.landmarks[s.nextLandmark] = landmark
	s.nextLandmark = (s.nextLandmark + 1) % len(s.landmarks)
}

// saveLandmarks gives the latest ones, oldest first. Not all of them, as a
// bookmark is stored at every checkpoint.
func (s *setback) saveLandmarks() (saved []byte) {
	const count = 64
	for back := count; back > 0; back-- {
		if landmark := s.landmarks[(s.nextLandmark+len(s.landmarks)-back)%len(s.landmarks)]; landmark != 0 {
			saved = binary.LittleEndian.AppendUint32(saved, landmark)
		}
	}
	return saved
}

func (s *setback) resumeLandmarks(saved []byte) {
	for ; len(saved) >= 4; saved = saved[4:] {
		s.addLandmark(binary.LittleEndian.Uint32(saved))
	}
}

func (s *setback) open() bool { return len(s.held) > 0 }

// holdLead takes a lead reading whose stamp has passed.
func (s *setback) holdLead(reading Reading, stamp instant) (dropped int) {
	if !s.open() || reading.Stamp.Before(s.last.Stamp) {
		dropped = s.dismiss()
		s.first, s.last = reading, reading
	}
	if reading.Value != s.last.Value && reading.Stamp.Unix() != s.movingSecond {
		s.movingSeconds++
		s.movingSecond = reading.Stamp.Unix()
	}
	s.last = reading
	s.resent = s.resent || slices.Contains(s.landmarks[:], fingerprint(stamp, reading.Value))
	return dropped + s.hold(reading)
}

// hold keeps a reading with the run, and gives the number dropped for room.
func (s *setback) hold(reading Reading) (dropped int) {
	if len(s.held) >= seriesLimit {
		dropped = len(s.held) / 2
		s.held = slices.Delete(s.held, 0, dropped)
	}
	s.held = append(s.held, reading)
	return dropped
}

// proven reports whether the run is a new clock, given this much motion.
func (s *setback) proven(movingSeconds int) bool {
	if !s.open() || s.resent || s.movingSeconds < movingSeconds {
		return false
	}
	return s.last.Arrived.Sub(s.first.Arrived).Seconds() >= setbackPace*s.last.Stamp.Sub(s.first.Stamp).Seconds()
}

// dismiss ends the run, and gives the number of readings that it held.
func (s *setback) dismiss() int {
	count := len(s.held)
	s.held, s.movingSeconds, s.resent = nil, 0, false
	return count
}
