package motion

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"
)

// move is a rest-to-rest move in closed form. Its ramps have a constant
// acceleration, or one that rises and falls as sin².
type move struct {
	start, from, speed, ramp, cruise float64
	rounded                          bool
}

func (m move) end() float64 { return m.start + 2*m.ramp + m.cruise }

func (m move) rampAt(t float64) (x, v, a float64) {
	u := t / m.ramp
	if !m.rounded {
		return m.speed * t * u / 2, m.speed * u, m.speed / m.ramp
	}
	sin, cos := math.Sincos(2 * math.Pi * u)
	return m.speed * m.ramp * (u*u/2 + (cos-1)/(4*math.Pi*math.Pi)), m.speed * (u - sin/(2*math.Pi)), m.speed / m.ramp * (1 - cos)
}

func (m move) at(t float64) (x, v, a float64) {
	length := m.speed * (m.ramp + m.cruise)
	switch t -= m.start; {
	case t <= 0:
		return m.from, 0, 0
	case t < m.ramp:
		x, v, a = m.rampAt(t)
		return m.from + x, v, a
	case t < m.ramp+m.cruise:
		return m.from + m.speed*(t-m.ramp/2), m.speed, 0
	case t < 2*m.ramp+m.cruise:
		x, v, a = m.rampAt(2*m.ramp + m.cruise - t)
		return m.from + length - x, v, -a
	}
	return m.from + length, 0, 0
}

type program []move

type shape struct {
	speed, ramp, longestRest float64
	rounded                  bool
}

var usual = shape{speed: 1.2, ramp: 0.3, longestRest: 0.6, rounded: true}

func (s shape) program(seed uint64, moves int) program {
	random := rand.New(rand.NewPCG(seed, 1))
	var p program
	t, x := 1+random.Float64(), 0.0
	for range moves {
		m := move{t, x, s.speed * (0.6 + 0.4*random.Float64()), s.ramp, 0.4 * random.Float64(), s.rounded}
		if x > s.speed*random.Float64()*0.5 {
			m.speed = -m.speed
		}
		p = append(p, m)
		x, _, _ = m.at(m.end() + 1)
		t = m.end() + s.longestRest*random.Float64()
	}
	return p
}

func (p program) duration() float64 { return p[len(p)-1].end() + 1 }

func (p program) at(t float64) (x, v, a float64) {
	i, _ := slices.BinarySearchFunc(p, t, func(m move, t float64) int { return int(math.Copysign(1, m.start-t)) })
	return p[max(0, i-1)].at(t)
}

// restNear gives a time at rest, at about the given share of the program.
func (p program) restNear(share float64) float64 {
	for i := int(share * float64(len(p))); i+1 < len(p); i++ {
		if p[i+1].start-p[i].end() > 0.3 {
			return (p[i+1].start + p[i].end()) / 2
		}
	}
	return p.duration() - 0.5
}

// totals are travel and two stand-ins for wear: a screw whose load is inertia
// and a little friction, and a block that also carries weight.
type totals struct{ travel, estimated, screw, block float64 }

func (s *totals) add(distance, acceleration float64) {
	d := math.Abs(distance)
	s.travel += d
	s.screw += d * math.Pow(math.Abs(acceleration+math.Copysign(0.04, distance)), 3)
	s.block += d * math.Pow(math.Abs(4+0.6*acceleration), 3)
}

// truth integrates the closed form.
func (p program) truth() totals {
	const points = 1000
	var sum totals
	for _, m := range p {
		dt := (m.end() - m.start) / points
		for i := range points {
			_, v, a := m.at(m.start + (float64(i)+0.5)*dt)
			sum.add(v*dt, a)
		}
	}
	return sum
}

var origin = time.Date(2026, 3, 2, 6, 0, 0, 0, time.UTC)

func clock(seconds float64) time.Time {
	return origin.Add(time.Duration(math.Round(seconds*1e6)) * time.Microsecond)
}

func round(value, resolution float64) float64 { return math.Round(value/resolution) * resolution }

// row is what a controller holds at one time.
type row struct{ time, stamp, arrival, position, speed float64 }

func (p program) rows(period float64) []row {
	var rows []row
	for i := 0.0; i*period < p.duration(); i++ {
		rows = append(rows, p.row(i*period))
	}
	return rows
}

func (p program) row(t float64) row {
	x, v, _ := p.at(t)
	return row{t, t, t, round(x, 1e-6), round(v, 1e-5)}
}

func readingsOf(rows []row, signals ...Signal) []Reading {
	var readings []Reading
	for _, r := range rows {
		for _, signal := range signals {
			value := r.position
			if signal == Speed {
				value = r.speed
			}
			readings = append(readings, Reading{Signal: signal, Value: value, Stamp: clock(r.stamp), Arrived: clock(r.arrival)})
		}
	}
	return readings
}

// rig is a Rebuilder with the totals of its steps.
type rig struct {
	*Rebuilder
	totals
	see func(*Step)
}

func newRig(config Config, from Bookmark) *rig {
	r := new(rig)
	r.Rebuilder = New(config, from, func(s *Step) {
		if r.see != nil {
			r.see(s)
		}
		if s.Estimated {
			r.travel += math.Abs(s.Distance)
			r.estimated += math.Abs(s.Distance)
			return
		}
		r.add(s.Distance, s.Acceleration)
	})
	return r
}

func (r *rig) feed(readings []Reading) *rig {
	for _, reading := range readings {
		r.Observe(reading)
	}
	return r
}

func rebuilt(readings []Reading, signals ...Signal) *rig {
	r := newRig(Config{Signals: SignalsOf(signals...)}, Bookmark{}).feed(readings)
	r.Flush()
	return r
}

// errorsOf gives the relative errors in per cent.
func errorsOf(got, want totals) (travel, block, screw float64) {
	return 100 * (got.travel/want.travel - 1), 100 * (got.block/want.block - 1), 100 * (got.screw/want.screw - 1)
}
