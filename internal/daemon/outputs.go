package daemon

import (
	"fmt"
	"log/slog"
	"slices"
	"time"

	"github.com/axislife/axislife/internal/config"
	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/output"
	"github.com/axislife/axislife/internal/web"
	"github.com/axislife/axislife/lifetracker"
)

// outlet is an output at work.
type outlet struct {
	config config.Output
	drain  *output.Drain
	task   *task
	// states is nil where the output shows none, and shown is what it was last
	// given. Only the committing goroutine uses shown.
	states output.StateLink
	shown  map[*ledger.Axis]view
}

// startOutputs starts those that p lacks, and puts p in use.
func (d *Daemon) startOutputs(p *parts) {
	running := p.outlets
	p.outlets = nil
	for _, c := range p.config.Outputs {
		if i := slices.IndexFunc(running, func(o *outlet) bool { return o.config.Name() == c.Name() }); i >= 0 {
			p.outlets = append(p.outlets, running[i])
			continue
		}
		log := d.log.With("output", c.Name())
		host := d.host(p, c.Name(), log)
		host.Outbox = d.ledger.Outbox(c.Name())
		link := c.Link(host)
		o := &outlet{config: c, drain: output.NewDrain(link, host.Outbox, log), shown: map[*ledger.Axis]view{}}
		o.states, _ = link.(output.StateLink)
		if scheduler, is := link.(output.Scheduler); is {
			o.task = startTask(o.drain.Run, scheduler.Schedule)
		} else {
			o.task = startTask(o.drain.Run)
		}
		p.outlets = append(p.outlets, o)
	}
	for name, waiting := range d.ledger.Unclaimed() {
		d.log.Warn("messages wait for an output that is not configured; they are sent once an output has this name again", "output", name, "waiting", waiting)
	}
	d.parts.Store(p)
	d.publishStates(true)
}

// stopChangedOutputs leaves in p only the outputs that cfg would make the same.
// The messages of the others wait in the store meanwhile.
func (p *parts) stopChangedOutputs(cfg *config.Config) {
	samePlant := p.config.Site == cfg.Site && slices.Equal(p.axes, outputAxes(cfg))
	var kept, stale []*outlet
	for _, o := range p.outlets {
		same := func(c config.Output) bool {
			return c.Name() == o.config.Name() && c.Fingerprint == o.config.Fingerprint
		}
		if slices.ContainsFunc(cfg.Outputs, same) && (samePlant || o.states == nil) {
			kept = append(kept, o)
		} else {
			stale = append(stale, o)
		}
	}
	p.outlets = kept
	stopOutlets(stale)
}

func stopOutlets(outlets []*outlet) {
	var tasks []*task
	for _, o := range outlets {
		tasks = append(tasks, o.task)
	}
	stopTasks(tasks...)
}

func outputAxes(cfg *config.Config) []output.Axis {
	axes := make([]output.Axis, len(cfg.Axes))
	for i, c := range cfg.Axes {
		axes[i] = output.Axis{Machine: c.Tracker.Machine, Name: c.Tracker.Name}
	}
	return axes
}

func (p *parts) showsStates() bool {
	return slices.ContainsFunc(p.outlets, func(o *outlet) bool { return o.states != nil })
}

// publishStates hands on each axis whose report has changed, and withNotes each whose notes have.
func (d *Daemon) publishStates(withNotes bool) {
	for _, o := range d.parts.Load().outlets {
		if o.states == nil {
			continue
		}
		for _, a := range d.ledger.Axes() {
			if !withNotes && o.shown[a].committed == a.Committed() {
				continue
			}
			if v := d.view(a); !v.equal(o.shown[a]) {
				o.shown[a] = v
				o.states.SetState(v.report())
			}
		}
	}
}

// host is the daemon as an output of a configuration see it.
func (d *Daemon) host(p *parts, name string, log *slog.Logger) output.Host {
	origin, axes := d.ledger.Origin(), p.axes
	return output.Host{
		Site: p.config.Site, Axes: axes, ID: origin.ID(), Record: d.applyCommand, Log: log,
		Plant:         func() (string, []lifetracker.AxisReport) { return d.parts.Load().config.Site, backend{d}.Reports() },
		RecordMachine: backend{d}.applyMachineCommand, After: backend{d}.After, Memo: d.ledger.Memo(name),
		FormerAxes: func() (former []output.Axis) {
			for _, names := range d.ledger.FormerAxes() {
				former = append(former, output.Axis{Machine: names[0], Name: names[1]})
			}
			return former
		},
		Writable: func() bool { status, _ := d.ledger.Status(); return status.Writable },
		Newcomers: func() []output.Axis {
			return slices.DeleteFunc(slices.Clone(axes), func(a output.Axis) bool { return !origin.IsUnchecked(ledger.Key(a.Machine, a.Name)) })
		},
		Recall: func(a output.Axis, travelKM float64) {
			// Without a doubt, the next checkpoint is soon enough. A new cell would commit once for each axis.
			if d.ledger.Recall(a.Machine, a.Name, travelKM); travelKM > 0 {
				wake(d.urgent)
			}
		},
	}
}

func (d *Daemon) applyCommand(axis output.Axis, request ledger.Request) (ledger.Outcome, error) {
	outcome, err := d.record(axis.Machine, axis.Name, request)
	if err == nil && !outcome.Stored && !outcome.DryRun {
		err = output.ErrNotStored
	}
	return outcome, err
}

func (d *Daemon) record(machine, name string, request ledger.Request) (ledger.Outcome, error) {
	if request.DryRun {
		return d.ledger.Preview(machine, name, request.Record, d.clock.now())
	}
	defer wake(d.urgent)
	return d.ledger.Record(machine, name, request.Record, d.clock.now())
}

func (p *parts) outputStatuses() []web.OutputStatus {
	statuses := []web.OutputStatus{}
	for _, o := range p.outlets {
		statuses = append(statuses, o.status())
	}
	return statuses
}

func (o *outlet) status() web.OutputStatus {
	link := o.drain.Status()
	status := web.OutputStatus{
		Name: o.config.Name(), State: web.Connecting, Error: link.Error,
		Waiting: int(link.Outbox.Depth), OldestAt: link.Outbox.Oldest, Thinned: uint64(link.Outbox.Thinned), SetAside: uint64(link.SetAside),
	}
	if link.Connected {
		status.State = web.Up
	} else if link.Error != "" {
		status.State = web.Down
	}
	return status
}

// warningOf is empty unless something is wrong with an axis at the receiver.
func (o *outlet) warningOf(a *ledger.Axis) string {
	if o.states == nil {
		return ""
	}
	report := a.Committed()
	return o.states.Warning(output.Axis{Machine: report.Machine, Name: report.Axis})
}

func (o *outlet) warnings(axes []*ledger.Axis) (warnings []string) {
	for _, a := range axes {
		if warning := o.warningOf(a); warning != "" && !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	}
	name, outbox := o.config.Name(), o.drain.Status().Outbox
	if atCap := outbox.Thinned - outbox.CrowdedOut; atCap > 0 {
		warnings = append(warnings, fmt.Sprintf("%d old points for %s were thinned out at outbox_cap", atCap, name))
	}
	if outbox.CrowdedOut > 0 {
		warnings = append(warnings, fmt.Sprintf(
			"%d points for %s were dropped to leave room for the totals, as the disk is nearly full; alerts and records are kept: free the disk, or bring %[2]s back", outbox.CrowdedOut, name))
	}
	return warnings
}

// awaitDelivery spares the last points a wait on disk until the next start.
func (p *parts) awaitDelivery() {
	busy := func(o *outlet) bool {
		status := o.status()
		return status.State != web.Down && status.Waiting > 0 && !o.drain.Status().Gathering
	}
	for deadline := time.Now().Add(farewell); time.Now().Before(deadline) && slices.ContainsFunc(p.outlets, busy); {
		time.Sleep(farewell / 100)
	}
}
