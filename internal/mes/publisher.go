package mes

import (
	"context"
	"fmt"
	"log/slog"
	"sync/atomic"
	"time"

	"golang.org/x/time/rate"

	"github.com/axislife/axislife/internal/mqttconn"
	"github.com/axislife/axislife/internal/store"
	"github.com/axislife/axislife/lifetracker"
)

const (
	// window is the number of messages sent ahead of their acknowledgements.
	window = 16
	// farewellTime is how long Run goes on sending after its context has ended.
	farewellTime = 2 * time.Second
)

// Apply enters a command's record and commits it, unless its id has acted
// before. Its error goes to the sender.
type Apply func(ctx context.Context, axis Axis, record lifetracker.Record) (duplicate bool, err error)

// Status is the health of the link. Before the first attempt has ended it is zero.
type Status struct {
	Connected bool
	// Error says why it is not connected, or what does not work although it is.
	Error string
}

// Publisher is a daemon's link to the MES. Its methods are safe for concurrent use.
type Publisher struct {
	options Options
	site    string
	axes    []Axis
	outbox  *store.Outbox
	apply   Apply
	log     *slog.Logger

	states     states
	inbox      *inbox
	status     atomic.Pointer[Status]
	firstRetry time.Duration

	failureLog, refusalLog rate.Sometimes
}

// New makes a Publisher of the messages that EncodeAlert made for outbox.
func New(options Options, site string, axes []Axis, outbox *store.Outbox, apply Apply, log *slog.Logger) *Publisher {
	p := &Publisher{
		options: options.withIdentity(axes), site: site, axes: axes, outbox: outbox, apply: apply, log: log.With("output", "mes"),
		states:     states{wake: make(chan struct{}, 1), newest: map[string]*state{}},
		inbox:      newInbox(options, axes),
		firstRetry: mqttconn.FirstRetry,
		failureLog: rate.Sometimes{First: 1, Interval: time.Minute},
		refusalLog: rate.Sometimes{First: 5, Interval: time.Minute},
	}
	p.status.Store(&Status{})
	return p
}

// Status never waits for the broker.
func (p *Publisher) Status() Status { return *p.status.Load() }

// Check logs in and leaves again. It publishes nothing, and does not disturb a
// running daemon.
func Check(ctx context.Context, options Options) error {
	if options.ClientID == "" {
		options.ClientID = mqttconn.RandomClientID()
	} else {
		options.ClientID += "-check"
	}
	conn, err := mqttconn.Connect(ctx, options.broker(), mqttconn.Session{})
	if err == nil {
		conn.Close()
	}
	return err
}

// Run publishes until ctx ends, and reconnects by itself. It then takes a
// moment to send what waits and to say that the daemon is offline.
func (p *Publisher) Run(ctx context.Context) {
	sending, stop := context.WithCancel(context.WithoutCancel(ctx))
	defer stop()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(farewellTime, stop) })()
	mqttconn.Retry(ctx, p.firstRetry, func() {
		if err := p.connect(ctx, sending); ctx.Err() == nil {
			p.status.Store(&Status{Error: err.Error()})
			p.failureLog.Do(func() { p.log.Warn("the broker is away; alerts wait on disk", "error", err) })
		}
	})
	p.status.Store(&Status{})
}

// connect holds one connection. It gives nil only after ctx has ended.
func (p *Publisher) connect(ctx, sending context.Context) error {
	offline := p.presence(false)
	conn, err := mqttconn.Connect(ctx, p.options.broker(), mqttconn.Session{Handler: p.inbox, MaxPayload: maxCommand, Will: offline})
	if err != nil {
		return err
	}
	defer conn.Close()
	if err = p.greet(sending, conn); err == nil {
		err = p.serve(ctx, sending, conn)
	}
	if err == nil {
		_, err = conn.Publish(sending, offline)
	}
	if err != nil {
		conn.Break()
	}
	return err
}

// greet subscribes before it says that it is online, so that no command sent on that word is lost.
func (p *Publisher) greet(ctx context.Context, conn *mqttconn.Conn) error {
	refused, err := conn.Subscribe(ctx, 1, p.inbox.topics()...)
	if err != nil {
		return err
	}
	if _, err := conn.Publish(ctx, p.presence(true)); err != nil {
		return err
	}
	p.states.resend()
	status := Status{Connected: true}
	if len(refused) > 0 {
		status.Error = fmt.Sprintf("the broker refused the subscription to %q; let this user read the command topics", refused[0])
		p.log.Warn(status.Error)
	}
	p.status.Store(&status)
	p.log.Info("connected to the broker", "online_topic", p.options.onlineTopic())
	return nil
}

// serve gives alerts, states and commands a turn each, until ctx has ended and nothing waits.
func (p *Publisher) serve(ctx, sending context.Context, conn *mqttconn.Conn) error {
	busy := make(chan struct{})
	close(busy)
	for {
		ended := ctx.Err() != nil
		sent, err := p.sendSome(sending, conn)
		var again <-chan struct{}
		switch {
		case err != nil:
			return err
		case ended && sent == 0:
			return nil
		case ended:
			continue
		case sent > 0:
			again = busy
		}
		select {
		case command := <-p.inbox.waiting:
			if err := p.answer(sending, conn, command); err != nil {
				return err
			}
		case <-conn.Lost():
			return conn.Err()
		case <-again:
		case <-p.outbox.Wake():
		case <-p.states.wake:
		case <-ctx.Done():
		}
	}
}

// sendSome removes from the outbox only what the broker has acknowledged.
func (p *Publisher) sendSome(ctx context.Context, conn *mqttconn.Conn) (sent int, err error) {
	waiting, err := p.outbox.Peek(window)
	if err != nil {
		return 0, fmt.Errorf("read the outbox: %w", err)
	}
	alerts := make([]mqttconn.Publication, len(waiting))
	for i, message := range waiting {
		alerts[i] = mqttconn.Publication{Topic: p.options.topic(message.Key, "alert"), Payload: message.Payload}
	}
	if sent, err = conn.Publish(ctx, alerts...); sent > 0 {
		p.outbox.Ack(waiting[:sent]...)
	}
	if err != nil {
		return sent, err
	}
	states, err := conn.Publish(ctx, p.states.take(window)...)
	return sent + states, err
}
