package daemon

import (
	"fmt"
	"io"

	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/web"
	"github.com/axislife/axislife/lifetracker"
)

// backend is the daemon as the HTTP API sees it.
type backend struct{ *Daemon }

func (b backend) Reports() []lifetracker.AxisReport {
	b.audience.join()
	axes := b.ledger.Axes()
	reports := make([]lifetracker.AxisReport, len(axes))
	for i, a := range axes {
		reports[i] = *b.view(a).report()
	}
	return reports
}

func (b backend) Report(machine, name string) (lifetracker.AxisReport, error) {
	a, err := b.ledger.Axis(machine, name)
	if err != nil {
		return lifetracker.AxisReport{}, err
	}
	b.audience.join()
	return *b.view(a).report(), nil
}

func (b backend) Trend(machine, name string) (ledger.Trend, error) {
	b.audience.join()
	return b.ledger.Trend(machine, name)
}

func (b backend) History(query ledger.HistoryQuery) (ledger.History, error) {
	return b.ledger.History(query)
}

func (b backend) Record(machine, name string, request ledger.Request) (ledger.Outcome, error) {
	return b.record(machine, name, request)
}

func (b backend) KnownAxes() []ledger.KnownAxis { return b.ledger.KnownAxes() }

func (b backend) Replacements() ([]ledger.Replacement, error) { return b.ledger.Replacements() }

func (b backend) Backup(w io.Writer) error { return b.ledger.Backup(w) }

func (b backend) Status() web.Status {
	p, now := b.parts.Load(), b.clock.now()
	status := web.Status{
		Site: p.config.Site, StartedAt: b.started, Now: now, Tracking: now.Sub(*b.beat.Load()) < stalledAfter,
		Sources: []web.SourceStatus{}, Outputs: p.outputStatuses(),
	}
	// A tracker that hangs blocks its source, and must not block the probes too.
	if status.Tracking {
		for _, f := range p.feeds {
			status.Sources = append(status.Sources, f.readStatus())
		}
	}
	var warnings []string
	status.Store, warnings = b.storeStatus()
	if dropped := b.logs.dropped.Load(); dropped > 0 {
		warnings = append(warnings, fmt.Sprintf("%d lines are missing from the log, as standard error was not read in time; the history is whole", dropped))
	}
	if !ledger.ClockIsSet(now) {
		warnings = append(warnings, "the clock is not set: travel and wear are counted, but no points are written until it is")
	}
	warnings = append(warnings, b.ledger.Origin().Warnings()...)
	for _, o := range p.outlets {
		warnings = append(warnings, o.warnings(b.ledger.Axes())...)
	}
	status.Warnings = append(append([]string{}, warnings...), p.warnings...)
	return status
}
