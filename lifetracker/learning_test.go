package lifetracker

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/axislife/axislife/engine"
	"github.com/axislife/axislife/lifetracker/motion"
	"github.com/axislife/axislife/note"
)

// tracked gives a machine at rest with a tracker at 10 ms. edit, which may be nil, changes the true configuration.
func tracked(t tester, m machine, f feed, edit func(*Config)) (*servo, *tap) {
	t.Helper()
	s, config := newServo(m, 1), m.config(f)
	if edit != nil {
		edit(&config)
	}
	p := s.tap(t, config, f, 10*time.Millisecond)
	s.rest(0.2)
	return s, p
}

func wantLearnt(t tester, what string, got *float64, want, tolerance float64) {
	t.Helper()
	if got == nil {
		t.Errorf("%s is not learnt, want %.4g", what, want)
		return
	}
	near(t, what, *got, want, tolerance)
}

// wantWear checks the screw and the most worn block against the truth. How often a range
// holds it is judged over many runs, in TestAccuracyOnSimulatedMachines.
func (p *tap) wantWear(s *servo, tolerance float64) {
	p.t.Helper()
	screw, block := p.verdicts(s)
	for part, v := range map[string]verdict{"screw": screw, "block": block} {
		if !(math.Abs(v.off) <= tolerance && v.outside <= 1.5) {
			p.t.Errorf("the %s's wear is off by %.1f %%, want at most %g %%, and lies outside its range by a factor of %.2f", part, 100*v.off, 100*tolerance, v.outside)
		}
	}
}

func (p *tap) wantNoAlert() {
	p.t.Helper()
	if raised := p.raised(); len(raised) > 0 {
		p.t.Errorf("healthy work raised %v", raised)
	}
}

func hasKey(notes []note.Note, key string) bool {
	return slices.ContainsFunc(notes, func(n note.Note) bool { return n.Key == key })
}

func withMass(factor float64) func(*Config) {
	return func(c *Config) { c.Axis.Masses[0].Mass *= factor }
}

func withoutInertia(c *Config) { c.Axis.Drive.Inertia = 0 }

func TestTheRotorIsLearntBesideAGivenMass(t *testing.T) {
	for _, m := range simulatedMachines {
		t.Run(m.name, func(t *testing.T) {
			s, p := tracked(t, m, torqueFeed, withoutInertia)
			s.work(time.Minute)
			l := p.report().Learned
			wantLearnt(t, "the total mass", l.TotalMassKG.Measured, m.mass+m.rotorMass(), 0.05)
			wantLearnt(t, "the inertia", l.InertiaKGM2.Measured, m.inertia, 0.1)
			if !l.InertiaKGM2.InUse || l.InertiaKGM2.Configured != nil || l.MassKG.InUse || l.LoadSign != LoadSignRight {
				t.Errorf("learned: %s", marshal(t, l))
			}
			p.wantWear(s, 0.2)
			p.wantNoAlert()
		})
	}
}

func TestTheMassIsCheckedBesideAGivenRotor(t *testing.T) { checkMasses(t, millAxis, pickAxis) }

func checkMasses(t *testing.T, machines ...machine) {
	for _, m := range machines {
		for _, factor := range []float64{0.6, 1, 1.4} {
			t.Run(fmt.Sprint(m.name, " times ", factor), func(t *testing.T) {
				s, p := tracked(t, m, torqueFeed, withMass(factor))
				s.work(time.Minute)
				report := p.report()
				wantLearnt(t, "the mass", report.Learned.MassKG.Measured, m.mass, 0.1)
				wantLearnt(t, "the configured mass", report.Learned.MassKG.Configured, factor*m.mass, 1e-3)
				if isWrong := factor != 1; report.Learned.MassKG.InUse != isWrong || hasKey(report.Doubts, "masses") != isWrong {
					t.Errorf("learned %s, with the doubts %v", marshal(t, report.Learned.MassKG), report.Doubts)
				}
				p.wantWear(s, 0.2)
				p.wantNoAlert()
			})
		}
	}
}

func TestTheMotionAndTheLagAreLearnt(t *testing.T) {
	for _, m := range simulatedMachines {
		for _, filter := range []float64{0.02, 0.06} {
			t.Run(fmt.Sprint(m.name, " with a filter of ", filter, " s"), func(t *testing.T) {
				m.filter = filter
				s, p := tracked(t, m, torqueFeed, nil)
				s.work(time.Minute)
				l := p.report().Learned
				wantLearnt(t, "the ramp", l.AccelerationMS2.Measured, m.acceleration, 0.1)
				wantLearnt(t, "the top speed", l.TopSpeedMS.Measured, m.topSpeed, 0.02)
				wantLearnt(t, "the lag", l.LoadLagS, filter, 0.25)
				p.wantNoAlert()
			})
		}
	}
}

func TestSlowSamplesShowTheRampAndTheTopSpeed(t *testing.T) {
	for _, m := range simulatedMachines {
		t.Run(m.name, func(t *testing.T) {
			s := newServo(m, 1)
			p := s.tap(t, m.config(speedFeed), speedFeed, 250*time.Millisecond)
			s.work(5 * time.Minute)
			l := p.report().Learned
			wantLearnt(t, "the ramp", l.AccelerationMS2.Measured, m.acceleration, 0.1)
			wantLearnt(t, "the top speed", l.TopSpeedMS.Measured, m.topSpeed, 0.02)
			if !l.AccelerationMS2.InUse {
				t.Errorf("the learnt ramp is not in use")
			}
		})
	}
}

// atSeveralSpeeds tells viscous drag from friction.
func atSeveralSpeeds(s *servo) {
	speed := s.topSpeed * [...]float64{0.4, 0.7, 1}[s.random.IntN(3)]
	for _, to := range []float64{s.between(0.5, 0.7), 0} {
		s.move(to, speed, nil)
		s.rest(s.between(0.2, 1))
	}
}

func TestFrictionAndViscousDragAreLearnt(t *testing.T) {
	for _, m := range []machine{millAxis, liftAxis} {
		for name, edit := range map[string]func(*Config){
			"given":     nil,
			"not given": func(c *Config) { c.Axis.Friction.Drag, c.Axis.Friction.Viscous = new(20.0), 0 },
		} {
			t.Run(m.name+", "+name, func(t *testing.T) {
				m.cycle, m.viscous = atSeveralSpeeds, 300
				s, p := tracked(t, m, torqueFeed, edit)
				s.work(2 * time.Minute)
				l := p.report().Learned
				wantLearnt(t, "the friction", l.FrictionN.Measured, m.friction, 0.2)
				wantLearnt(t, "the viscous drag", l.ViscousNSM.Measured, m.viscous, 0.2)
				p.wantWear(s, 0.1)
			})
		}
	}
}

func TestABrakeDoesNotHideTheWeight(t *testing.T) {
	for _, f := range []feed{torqueFeed, loadFeed} {
		t.Run(f.name, func(t *testing.T) {
			s, p := tracked(t, liftAxis, f, nil)
			s.rest(30)
			s.work(time.Minute)
			s.rest(5 * 60)
			s.work(10 * time.Second)
			report := p.report()
			wantLearnt(t, "the steady force", report.Learned.SteadyForceN.Measured, s.weight(), 0.03)
			wantLearnt(t, "the screw's static safety", p.screw().StaticSafety, 2*s.screwRating/s.peakThrust, 0.1)
			if q := p.Quality(); q.Implausible || report.Learned.MassKG.InUse {
				t.Errorf("the notes are %q, and learned is %s", q.Notes, marshal(t, report.Learned))
			}
			p.wantWear(s, 0.05)
			p.wantNoAlert()
		})
	}
}

// signalFaults are the ways to set a load signal up wrongly, by the key that puts each right.
var signalFaults = map[string]func(*servo, *tap){
	"signals.torque.scale":    func(_ *servo, p *tap) { p.gain = -1 },
	"signals.torque.unsigned": func(_ *servo, p *tap) { p.unsigned = true },
	"signals.torque.unit":     func(s *servo, p *tap) { p.gain = 100 / s.ratedTorque() },
}

// faulty gives a machine whose torque has a fault from the first sample on.
func faulty(t tester, m machine, key string, period time.Duration) (*servo, *tap) {
	s := newServo(m, 1)
	p := s.tap(t, m.config(torqueFeed), torqueFeed, period)
	signalFaults[key](s, p)
	s.rest(0.2)
	return s, p
}

// moveFor works until the axis has been in motion for that long.
func (s *servo) moveFor(d time.Duration) {
	for end := s.moving + d; s.moving < end; {
		s.cycle(s)
	}
}

func (p *tap) wantFault(key string) {
	p.t.Helper()
	q := p.Quality()
	for other := range signalFaults {
		if hasKey(q.Remarks, other) != (other == key) || q.Implausible != (key != "") {
			p.t.Errorf("want the fault %q alone, and got Implausible %t with %v", key, q.Implausible, q.Remarks)
			return
		}
	}
}

func TestAWrongLoadSignalIsNamedSoon(t *testing.T) {
	checkSignalFaults(t, 10*time.Millisecond, 20*time.Millisecond)
}

func checkSignalFaults(t *testing.T, periods ...time.Duration) {
	for _, m := range simulatedMachines {
		for key := range signalFaults {
			for _, period := range periods {
				t.Run(fmt.Sprint(m.name, ", ", key, ", ", period), func(t *testing.T) {
					s, p := faulty(t, m, key, period)
					s.moveFor(10 * time.Second)
					p.wantFault(key)
				})
			}
		}
	}
}

func TestHealthySignalsAreNeverImplausible(t *testing.T) {
	checkHealthySignals(t, 10, 20, 50, 100, 250)
}

// checkHealthySignals takes periods in ms.
func checkHealthySignals(t *testing.T, periods ...int) {
	for _, m := range simulatedMachines {
		s := newServo(m, 1)
		for _, f := range []feed{torqueFeed, loadFeed} {
			for _, ms := range periods {
				s.tap(t, m.config(f), f, time.Duration(ms)*time.Millisecond)
			}
		}
		s.rest(0.2)
		for s.elapsed < time.Minute {
			s.cycle(s)
			s.taps = slices.DeleteFunc(s.taps, func(p *tap) bool {
				q := p.Quality()
				if q.Implausible {
					t.Errorf("%s; %s; %v: after %v, %q", m.name, p.name, p.period, s.elapsed, q.Notes)
				}
				return q.Implausible
			})
		}
	}
}

func TestAWrongSignIsReadRightly(t *testing.T) {
	for _, m := range simulatedMachines {
		for key, sign := range map[string]LoadSign{"signals.torque.scale": LoadSignFlipped, "signals.torque.unsigned": LoadSignUnsigned} {
			t.Run(m.name+", "+string(sign), func(t *testing.T) {
				s, p := faulty(t, m, key, 20*time.Millisecond)
				s.work(2 * time.Minute)
				if got := p.report().Learned.LoadSign; got != sign {
					t.Errorf("the sign is %s", got)
				}
				p.wantWear(s, 0.2)
				p.wantNoAlert()
			})
		}
	}
}

func TestWhatWasLearntSurvivesARestart(t *testing.T) {
	for _, period := range []time.Duration{10 * time.Millisecond, 250 * time.Millisecond} {
		t.Run(period.String(), func(t *testing.T) {
			s, config := newServo(liftAxis, 1), liftAxis.config(torqueFeed)
			withoutInertia(&config)
			p := s.tap(t, config, torqueFeed, period)
			p.gain = -1
			s.rest(0.2)
			s.work(3 * time.Minute)
			before := p.report().Learned
			p.restart()
			s.rest(3)
			after := p.report().Learned
			for what, pair := range map[string][2]LearnedValue{
				"the inertia": {before.InertiaKGM2, after.InertiaKGM2}, "the friction": {before.FrictionN, after.FrictionN},
				"the steady force": {before.SteadyForceN, after.SteadyForceN}, "the ramp": {before.AccelerationMS2, after.AccelerationMS2},
				"the top speed": {before.TopSpeedMS, after.TopSpeedMS},
			} {
				if pair[0].Measured == nil {
					t.Fatalf("%s was not learnt", what)
				}
				wantLearnt(t, what, pair[1].Measured, *pair[0].Measured, 0.02)
			}
			if before.LoadLagS != nil {
				wantLearnt(t, "the lag", after.LoadLagS, *before.LoadLagS, 0.02)
			}
			p.wantFault("signals.torque.scale")

			used, truth := p.screw().LifeUsed, s.screwUsed
			s.work(20 * time.Second)
			near(t, "the wear of the first moves", p.screw().LifeUsed-used, s.screwUsed-truth, 0.1)
		})
	}
}

// changeWork checks what is learnt three minutes after a change, and gives the top speed by then.
func changeWork(t *testing.T, period time.Duration, change func(*servo)) (topSpeed *float64) {
	t.Helper()
	s := newServo(pickAxis, 1)
	p := s.tap(t, s.config(torqueFeed), torqueFeed, period)
	s.rest(0.2)
	s.work(2 * time.Minute)
	change(s)
	s.work(3 * time.Minute)
	l := p.report().Learned
	wantLearnt(t, "the ramp", l.AccelerationMS2.Measured, s.acceleration, 0.1)
	wantLearnt(t, "the total mass", l.TotalMassKG.Measured, s.mass+s.rotorMass(), 0.1)
	used, truth := p.screw().LifeUsed, s.screwUsed
	s.work(time.Minute)
	near(t, "the wear of the new work", p.screw().LifeUsed-used, s.screwUsed-truth, 0.2)
	return l.TopSpeedMS.Measured
}

func gentlerWork(s *servo)  { s.topSpeed, s.acceleration = 0.9, 10 }
func heavierTable(s *servo) { s.mass = 45 }

func TestLearningFollowsAChangeOfWork(t *testing.T) {
	for _, period := range []time.Duration{10 * time.Millisecond, 100 * time.Millisecond} {
		t.Run(fmt.Sprint("gentler at ", period), func(t *testing.T) { changeWork(t, period, gentlerWork) })
		t.Run(fmt.Sprint("harder at ", period), func(t *testing.T) {
			wantLearnt(t, "the top speed", changeWork(t, period, func(s *servo) { s.topSpeed, s.acceleration = 2, 30 }), 2, 0.02)
		})
	}
	t.Run("heavier", func(t *testing.T) { changeWork(t, 10*time.Millisecond, heavierTable) })
}

// creeping has no ramp that could show a mass.
func creeping(s *servo) {
	s.acceleration = 0.01
	s.move(0.3, 0.02, nil)
	s.move(0, 0.02, nil)
	s.acceleration = pickAxis.acceleration
}

func TestAWrongMassIsPutRightThroughTheLog(t *testing.T) { checkLesson(t, 5) }

// checkLesson begins with a rest in s.
func checkLesson(t *testing.T, rest float64) {
	for _, isTaken := range []bool{false, true} {
		t.Run(fmt.Sprint("the log is taken: ", isTaken), func(t *testing.T) {
			// The blocks of a low table bear its weight alone, so their wear goes with the cube of the mass.
			const factor = 0.6
			m := pickAxis
			m.height = 0
			s, p := tracked(t, m, torqueFeed, withMass(factor))
			store := pageStore{}
			s.rest(rest)
			for range 4 {
				creeping(s)
			}
			early := s.blockUsed[0]
			near(t, "the wear under the configured mass", p.block().LifeUsed, cube(factor)*early, 0.02)
			if isTaken {
				store.take(p.rig)
			}
			if p.Paging().WantsLog() {
				t.Errorf("the log is wanted before anything is learnt")
			}
			s.work(15 * time.Second)
			if p.Paging().WantsLog() != isTaken {
				t.Fatalf("WantsLog is %t", !isTaken)
			}
			if isTaken {
				p.restart()
				if s.rest(2); !p.Paging().WantsLog() || len(p.eventsOf(EventRerate)) > 0 {
					t.Fatalf("after a restart, WantsLog is %t, with the entries %v", p.Paging().WantsLog(), p.eventsOf(EventRerate))
				}
				store.checkpoint(p.rig)
			}
			s.work(5 * time.Second)
			near(t, "the wear that was put right", p.block().LifeUsed, s.blockUsed[0], 0.1)
			p.wantRangesToHold("after the lesson")
			entries := p.eventsOf(EventRerate)
			if len(entries) != 1 || p.Paging().WantsLog() {
				t.Fatalf("WantsLog is %t, and the entries are %s", p.Paging().WantsLog(), marshal(t, entries))
			}

			change := find(entries[0].Effect.Changes, func(c *Change) bool { return c.Target == "guide/r1b1" })
			if change == nil || change.After-change.Before < 0.9*(1-cube(factor))*early {
				t.Fatalf("the entry's effect is %s", marshal(t, entries[0].Effect))
			}
			want := p.block().LifeUsed - (change.After - change.Before)
			if isTaken {
				store.record(p.rig, Undo, entries[0].ID)
			} else {
				p.record(Undo, entries[0].ID)
			}
			near(t, "the wear after the undo", p.block().LifeUsed, want, 0.01)
			p.wantRangesToHold("after the undo")
			s.work(10 * time.Second)
			if isTaken {
				store.checkpoint(p.rig)
			}
			if entries := p.eventsOf(EventRerate); len(entries) != 1 {
				t.Errorf("the lesson came back after its undo: %s", marshal(t, entries))
			}
		})
	}
}

// A host that stalls holds the samples back, and the axis seems to wait with them.
func TestAStallingLinkWithoutStampsChangesNoMass(t *testing.T) {
	for seed := range uint64(8) {
		r, random := newRig(t, testConfig(motion.Thrust)), rand.New(rand.NewPCG(seed, 1))
		r.period, r.ramp = 40*time.Millisecond, 0.4
		r.arrival = func() time.Time {
			if random.Float64() < 0.05 {
				r.now = r.now.Add(time.Duration(random.Float64() * float64(100*time.Millisecond)))
			}
			return r.now
		}
		r.signals[motion.Thrust] = func(_, v, a float64) float64 { return mass*a + drag*direction(v) }
		r.open(nil)
		for range 10 {
			r.shuttle(0.5, 2)
			r.Advance(r.now)
			if report := r.report(); report.Learned.MassKG.InUse {
				t.Fatalf("seed %d: the mass is taken as %.0f kg", seed, *report.Learned.MassKG.Measured)
			}
		}
		r.restart()
		near(t, "the block's wear", r.block().LifeUsed, 1000*r.report().TravelKM/blockLife(blockLoad), 0.03)
	}
}

func TestAWrongMassIsLearntOverASteadyLinkWithoutStamps(t *testing.T) {
	s, p := tracked(t, millAxis, torqueFeed, withMass(0.6))
	p.arrival = func() time.Time { return p.now }
	s.work(time.Minute)
	learnt := p.report().Learned.MassKG
	if wantLearnt(t, "the mass", learnt.Measured, millAxis.mass, 0.1); !learnt.InUse {
		t.Error("it is not in use")
	}
}

// A force sensor, or a load that the drive has cleared of inertia, may fit a mass of next to nothing very well.
func TestALoadWithoutInertiaTeachesNoMass(t *testing.T) {
	for _, shown := range []float64{1e-9, 1e-3} { // kg
		config := testConfig(motion.Thrust)
		config.Axis.Masses = nil
		r := newRig(t, config)
		r.signals[motion.Thrust] = func(_, v, a float64) float64 { return shown*a + 2000*v + drag*direction(v) }
		for i := range 2000 {
			sin, cos := math.Sincos(math.Pi * float64(i) / 100)
			r.now = r.now.Add(r.period)
			r.sample(0.25*(1-cos), 0.25*math.Pi*sin, 0.25*math.Pi*math.Pi*cos)
			r.Advance(r.now)
		}
		if learnt := r.report().Learned.MassKG; learnt.InUse {
			t.Errorf("a mass of %g kg is in use", *learnt.Measured)
		}
	}
}

func TestARightMassMakesNoEntry(t *testing.T) {
	s, p := tracked(t, pickAxis, torqueFeed, nil)
	s.rest(5)
	creeping(s)
	s.work(time.Minute)
	if entries := p.eventsOf(EventRerate); len(entries) > 0 {
		t.Errorf("the entries are %s", marshal(t, entries))
	}
}

func TestADutysForceCountsWhereNoSignalShowsIt(t *testing.T) {
	const force = 45e3
	m := pressOf(force)
	for _, f := range []feed{speedFeed, positionFeed, torqueFeed} {
		t.Run(f.name, func(t *testing.T) {
			s, p := tracked(t, m, f, func(c *Config) { c.Axis.Duty = m.duty })
			s.work(time.Minute)
			model, err := engine.NewModel(p.config.Axis)
			if err != nil {
				t.Fatal(err)
			}
			calculated := model.Rate().Components[slices.IndexFunc(model.Components(), func(c engine.Component) bool { return c.Kind == engine.KindScrew })]
			wantLearnt(t, "the screw's life beside calc's", p.screw().LifeKM, calculated.Life/1000, 0.1)
			// By NSK's rule, the life is that under the load of the pressing.
			wantLearnt(t, "the screw's life", p.screw().LifeKM, cube(m.screwRating/(force+m.friction))*1e6*m.lead/1000, 0.1)
			if isShown := f.signals.Has(motion.Torque); hasKey(p.report().Doubts, "signals.torque") == isShown {
				t.Errorf("the doubts are %v", p.report().Doubts)
			}
			p.wantNoAlert()
		})
	}
}

func TestADutysForceIsNoEvidenceOfAnOverload(t *testing.T) {
	// The pressing leaves the screw a static safety of 4.9.
	for f, want := range map[feed]string{speedFeed: "", torqueFeed: "raised"} {
		s, p := tracked(t, pressOf(45e3), f, func(c *Config) { c.Thresholds.StaticSafety = 6 })
		s.work(20 * time.Second)
		p.wantAlerts(AlertStaticOverload, want)
	}
}

func TestAStartInMidRampRaisesNoOverload(t *testing.T) {
	for _, f := range []feed{torqueFeed, loadFeed} {
		// The mill's thrust stays under 3,200 N, and its motor gives 6,000 N in a ramp.
		s, config := newServo(millAxis, 1), millAxis.config(f)
		config.Thresholds.StaticSafety = config.Axis.Screw.StaticRating / 4500
		config.Axis.Guide = nil
		p := s.tap(t, config, f, 50*time.Millisecond)
		s.work(10 * time.Second)
		p.wantNoAlert()
	}
}

func TestTheWeightShowsAWrongMass(t *testing.T) { checkMasses(t, liftAxis) }

func TestALessonReachesTheFirstWork(t *testing.T) { checkLesson(t, 0) }

// A vertical axis seldom pushes both ways, so slow samples take minutes to show its faults.
func TestAWrongLoadSignalIsNamedFromSlowSamples(t *testing.T) {
	for _, m := range []machine{millAxis, pickAxis, pressAxis} {
		for key := range signalFaults {
			s, p := faulty(t, m, key, 100*time.Millisecond)
			s.moveFor(30 * time.Second)
			p.wantFault(key)
		}
	}
}
