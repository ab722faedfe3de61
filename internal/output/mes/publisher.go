package mes

import (
	"bytes"
	"context"
	"time"

	"golang.org/x/time/rate"

	"github.com/axislife/axislife/internal/mqttconn"
	"github.com/axislife/axislife/internal/output"
	"github.com/axislife/axislife/internal/store"
)

// window is the number of messages sent ahead of their acknowledgements.
const window = 16

// maxIncoming in bytes is far above a state, and the word of a daemon with thousands of axes.
const maxIncoming = 1 << 20

// publisher is the link to the MES: an output.Session and an output.StateLink.
type publisher struct {
	options Options
	host    output.Host
	pace    output.Pace

	conn         *mqttconn.Conn
	room         bytes.Buffer // for the states being sent. A connection that has failed may still read its own.
	states       states
	inbox        *inbox
	receipts     receipts
	twins        *twins
	recalled     recalled
	retained     retainedWatch
	neighbours   neighbours
	subscription subscription
	// inventory is nil until it is read from the store.
	inventory *inventory
	diagnosis diagnosis
	// failedLooks counts the connections in a row that ended in lookAround.
	failedLooks int
	refusalLog  rate.Sometimes
}

// Link makes a publisher of the host's axes.
func (o Options) Link(host output.Host) output.Link {
	o = o.withIdentity(host)
	inbox := newInbox(o, host.Axes)
	return &publisher{
		options: o, host: host, twins: newTwins(o, host), recalled: recalled{travelKM: map[string]float64{}},
		pace:         output.Pace{Batch: window, FirstRetry: mqttconn.FirstRetry, SlowestRetry: 5 * time.Second, Farewell: 2 * time.Second},
		states:       states{wake: make(chan struct{}, 1), newest: map[output.Axis]map[string]*state{}},
		inbox:        inbox,
		subscription: subscription{addresses: inbox.addresses},
		neighbours:   neighbours{id: daemonID(host), onlineTopic: o.onlineTopic(), words: map[string]neighbour{}},
		retained:     retainedWatch{marks: make(chan struct{}, 1)},
		refusalLog:   rate.Sometimes{First: 5, Interval: time.Minute},
	}
}

func (p *publisher) Pace() output.Pace { return p.pace }

func (p *publisher) Close() {}

// Connect subscribes before it says that it is online, so that no command sent on that word is lost.
func (p *publisher) Connect(stop, ctx context.Context) (warning string, err error) {
	p.receipts, p.room = receipts{connection: p.inbox.nextConnection()}, bytes.Buffer{}
	p.conn, err = mqttconn.Connect(stop, p.options.broker(), mqttconn.Session{
		Handler: p, MaxPayload: maxIncoming, Will: p.presence(false), Persistent: p.options.Commands,
	})
	if err != nil {
		return "", p.explain(stop, err, len(p.presence(false).Payload))
	}
	refused, err := p.subscription.subscribe(ctx, p.conn)
	if err == nil {
		warning, err = p.lookAround(ctx)
	}
	if err != nil {
		p.Disconnect(ctx, err)
		return "", err
	}
	p.subscription.served = true
	p.states.resend()
	p.host.Log.Info("the daemon is announced as online", "online_topic", p.options.onlineTopic())
	if len(refused) > 0 {
		warning = commandRefusal(refused[0])
	} else if shortfall := p.subscription.shortfall(); shortfall != "" {
		p.host.Log.Warn(shortfall)
	}
	if warning != "" {
		p.host.Log.Warn(warning)
	}
	return warning, nil
}

// lookAround announces the daemon, and finds what others have left on its topics. It subscribes at QoS 0, so that the broker
// keeps nothing of it for the session. Some brokers hang up on a subscription that they forbid. A connection then does without.
func (p *publisher) lookAround(ctx context.Context) (warning string, err error) {
	const (
		attempts = 3 // fewer may fail by chance
		blind    = "a second daemon on these topics would go unnoticed; let this user read the online and state topics"
	)
	if p.retained.unmarked = p.failedLooks == attempts; p.retained.unmarked {
		p.failedLooks = 0
		return blind, p.announce(ctx)
	}
	refused, err := p.conn.Subscribe(ctx, 0, p.options.topic("daemon/+", "online"))
	if err == nil {
		if err := p.announce(ctx); err != nil {
			return "", err
		}
		p.retained.unmarked = len(refused) > 0
		var unread []string
		unread, err = p.recallStates(ctx)
		refused = append(refused, unread...)
	}
	if (err != nil || len(refused) > 0) && p.subscription.Widen(p.subscription.filters) {
		return "", mqttconn.ErrCrowded
	}
	if err != nil {
		p.failedLooks++
		return "", err
	}
	if p.failedLooks = 0; len(refused) > 0 {
		return blind, nil
	}
	return "", nil
}

// publish names the cause where the broker hangs up on a message.
func (p *publisher) publish(ctx context.Context, messages ...mqttconn.Publication) (acknowledged int, err error) {
	if acknowledged, err = p.conn.Publish(ctx, messages...); err != nil {
		size := 0
		for _, m := range messages[acknowledged:] {
			size = max(size, len(m.Payload))
		}
		err = p.explain(ctx, err, size)
	}
	return acknowledged, err
}

func (p *publisher) announce(ctx context.Context) error {
	select {
	case <-p.twins.announce:
	default:
	}
	_, err := p.publish(ctx, p.presence(true))
	return err
}

// Message implements mqttconn.Handler.
func (p *publisher) Message(m *mqttconn.Message) {
	switch {
	case bytes.HasSuffix(m.Topic, []byte("/online")):
		p.twins.hear(m)
		p.neighbours.hear(m)
		if m.Retained && string(m.Topic) == p.twins.onlineTopic {
			signal(p.retained.marks)
		}
	case bytes.HasSuffix(m.Topic, []byte("/state")):
		p.recalled.hear(m)
	}
	p.inbox.take(m)
}

// Drained implements mqttconn.Handler.
func (p *publisher) Drained() bool { return false }

// Send settles only what the broker has acknowledged.
func (p *publisher) Send(ctx context.Context, messages []store.Message) (output.Receipt, error) {
	events := make([]mqttconn.Publication, len(messages))
	for i, message := range messages {
		events[i] = mqttconn.Publication{Topic: p.options.topicOf(message), Payload: message.Payload}
	}
	acknowledged, err := p.publish(ctx, events...)
	return output.Receipt{Settled: acknowledged}, err
}

// Attend gives states and commands a turn each.
func (p *publisher) Attend(stop, ctx context.Context, wake <-chan struct{}) error {
	if _, err := p.sendStates(ctx); err != nil {
		return err
	}
	if err := p.receipts.send(p.conn, p.host.Writable); err != nil {
		return err
	}
	if len(p.inbox.waiting) == 0 && p.inbox.overran.Swap(false) {
		return errOverrun
	}
	select {
	case command := <-p.inbox.waiting:
		if err := p.answer(stop, ctx, command); err != nil {
			return err
		}
		return p.receipts.send(p.conn, p.host.Writable)
	case <-p.twins.announce:
		return p.announce(ctx)
	case <-p.receipts.retry():
	case <-p.conn.Lost():
		return p.conn.Err()
	case <-p.states.wake:
	case <-wake:
	case <-stop.Done():
	}
	return nil
}

// sendStates sends some of those that wait.
func (p *publisher) sendStates(ctx context.Context) (sent int, err error) {
	next := p.takeStates()
	if p.states.rearranged.Swap(false) {
		if err := p.clearGhosts(ctx); err != nil {
			return 0, err
		}
	}
	return p.publish(ctx, next...)
}

// Disconnect sends the last states and says that the daemon is offline. Where it
// cannot, it cuts the connection, so that the broker says so.
func (p *publisher) Disconnect(ctx context.Context, cause error) {
	for sent := window; cause == nil && sent > 0; {
		sent, cause = p.sendStates(ctx)
	}
	if cause == nil {
		_, cause = p.conn.Publish(ctx, p.presence(false))
	}
	if cause != nil {
		p.conn.Break()
	}
	p.conn.Close()
}
