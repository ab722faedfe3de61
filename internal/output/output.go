// Package output says what a receiver of the ledger's messages is, and has the
// one loop that delivers to each. The receivers are in the packages beneath it.
package output

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/axislife/axislife/internal/ledger"
	"github.com/axislife/axislife/internal/store"
	"github.com/axislife/axislife/lifetracker"
)

// Output is the checked settings of one receiver.
type Output interface {
	// Name is unique in a configuration, and shows in the status, the metrics and
	// the log. It also names the outbox, so it must stay the same across releases.
	Name() string
	// Encoder makes the messages that wait in the outbox.
	Encoder(site string) ledger.Encoder
	// Link makes what sends them. It does no I/O.
	Link(Host) Link
	// Check tries the receiver. It delivers nothing, and does not disturb a running daemon.
	Check(context.Context) error
}

// StateChecker is an Output whose trial depends on the axes.
type StateChecker interface {
	// CheckStates is called in place of Check, with each axis's report.
	CheckStates(context.Context, []lifetracker.AxisReport) error
}

// Host is the daemon as a link sees it.
type Host struct {
	// Site and Axes stay true only for a StateLink, which is made anew when they change.
	Site string
	Axes []Axis
	// Record enters maintenance and commits it, unless its id has acted before or it is a dry run.
	Record func(Axis, ledger.Request) (ledger.Outcome, error)
	// RecordMachine is the same for several axes of a machine.
	RecordMachine func(machine string, request ledger.MachineRequest) (ledger.MachineOutcome, error)
	// After gives the alerts and records that were committed after a cursor.
	After func(cursor string, limit int) (ledger.Backlog, error)
	// Memo is the output's own. FormerAxes gives those that the store knows to be removed or renamed.
	Memo       store.Memo
	FormerAxes func() []Axis
	// Writable is false from an ErrNotStored until that record is stored.
	Writable func() bool
	// ID is the same after a restart and a restore, and differs between installations.
	ID string
	// Newcomers gives the axes that have begun from nothing, until Recall has
	// told the travel that the receiver last heard of each, or zero.
	Newcomers func() []Axis
	Recall    func(axis Axis, travelKM float64)
	// Plant gives the site and each axis's report as they are now.
	Plant func() (site string, reports []lifetracker.AxisReport)
	// Outbox is the link's own, for a Scheduler to add to.
	Outbox *store.Outbox
	Log    *slog.Logger
}

// ErrNotStored is Host.Record's error for a record that has acted, but only in memory.
var ErrNotStored = errors.New("held in memory only, as the store cannot be written; send it again with the same id to confirm it")

// Axis names an axis.
type Axis struct{ Machine, Name string }

// Link carries messages to a receiver. A Drain calls it from one goroutine. Its
// errors are shown to people, and must be free of secrets.
type Link interface {
	Pace() Pace
	// Send delivers messages in order. What the receipt does not cover comes again:
	// after a pause, or at once where there is no error. It must then cover at least one.
	Send(ctx context.Context, messages []store.Message) (Receipt, error)
	// Close frees what the link holds. No call follows it.
	Close()
}

// Pace is how a link wants to be driven.
type Pace struct {
	// Batch is the most messages in one Send.
	Batch int
	// The pause after a failure grows from FirstRetry to SlowestRetry, with jitter.
	FirstRetry, SlowestRetry time.Duration
	// Farewell is how long sending may go on once the drain is told to stop.
	Farewell time.Duration
}

// Receipt is what became of the messages of one Send.
type Receipt struct {
	// Settled counts the messages, from the first on, that have arrived or are refused.
	Settled int
	// Refused has the texts that the receiver will never take. They are set aside in a file, with the Reason.
	Refused []string
	Reason  error
	// Warning shows in the status until a later Send succeeds without one.
	Warning string
}

// Deferral is an error by which the receiver says when to try again.
type Deferral interface {
	error
	RetryAfter() time.Duration
}

// Prober is a Link that may have nothing to send for weeks. Its status comes from
// Probe until it has.
type Prober interface {
	Link
	// Probe tries the receiver, and delivers nothing.
	Probe(context.Context) error
}

// Gatherer is a Link that sends messages together which come soon after each
// other. They wait on disk meanwhile, also through a stop. It is no Session.
type Gatherer interface {
	Link
	// Gather tells how much longer to wait for more before these are sent.
	Gather([]store.Message) time.Duration
}

// Scheduler is a Link with messages of its own, which follow the calendar.
type Scheduler interface {
	Link
	// Schedule adds them to the outbox until ctx ends. It runs beside the drain.
	Schedule(ctx context.Context)
}

// Session is a Link that holds a connection, and may have work of its own on it.
// Send and Attend come only between Connect and Disconnect. In all its methods,
// stop ends when the drain is told to stop, and ctx once the farewell is over.
type Session interface {
	Link
	// Connect may give a warning about what does not work although it is connected.
	Connect(stop, ctx context.Context) (warning string, err error)
	// Attend gives the link's own work a turn. With none to do, it waits for some, for wake or for stop.
	Attend(stop, ctx context.Context, wake <-chan struct{}) error
	// Disconnect gets a nil cause where the connection is sound.
	Disconnect(ctx context.Context, cause error)
}

// StateLink is a Link that also shows each axis's latest state. States do not
// pass through the outbox, since the ledger can give them again.
type StateLink interface {
	Link
	// SetState may be called from any goroutine, and must not wait for the receiver. It may keep the report, which never changes.
	SetState(*lifetracker.AxisReport)
	// Warning tells what is wrong with an axis at the receiver, or is empty. It is called as SetState is.
	Warning(Axis) string
}
