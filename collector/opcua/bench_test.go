//go:build unix

package opcua

import (
	"context"
	"log/slog"
	"runtime"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	gopcua "github.com/gopcua/opcua"
	"github.com/gopcua/opcua/ua"

	"github.com/axislife/axislife/collector"
	"github.com/axislife/axislife/internal/testserver"
)

// counter is a sink that discards.
type counter struct{ values atomic.Int64 }

func (c *counter) Samples(samples []collector.Sample)  { c.values.Add(int64(len(samples))) }
func (*counter) Alive(time.Time)                       {}
func (*counter) Down(time.Time, error)                 {}
func (*counter) Refused(int, collector.Reason, string) {}
func (*counter) Notice(int, string)                    {}

// BenchmarkThirtyAxes sets the source's CPU beside that of a gopcua client
// that discards the same values. It fails if either loses one.
func BenchmarkThirtyAxes(b *testing.B) {
	server := testserver.StartOPCUA(b, shape{})
	motion := testserver.OPCUAMotion{Axes: 30, Stroke: 400, Period: 2 * time.Second, Cycles: 5, Thrust: 500}
	server.Park(b, motion)
	names := motionNames(motion)
	var tags []collector.Tag
	for _, name := range names {
		tags = append(tags, collector.Tag{Name: testserver.OPCUATag(name)})
	}
	source, err := New(Options{Endpoint: server.Endpoint, Sampling: 10 * time.Millisecond}, tags, slog.New(slog.DiscardHandler))
	if err != nil {
		b.Fatal(err)
	}
	nanosecondsPerValue := func(run func(context.Context, *counter)) float64 {
		ctx, cancel := context.WithCancel(b.Context())
		var running sync.WaitGroup
		defer running.Wait()
		defer cancel()
		var count counter
		running.Go(func() { run(ctx, &count) })
		testserver.Eventually(b, "the first values come", func() bool { return count.values.Load() == int64(len(names)) })
		runtime.GC()
		before, played := cpuTime(), len(names)*motion.Samples()
		server.Play(b, motion)
		testserver.Eventually(b, "every value comes", func() bool { return count.values.Load() == int64(len(names)+played) })
		return float64(cpuTime()-before) / float64(played)
	}
	for b.Loop() {
		ours := nanosecondsPerValue(func(ctx context.Context, count *counter) { source.Run(ctx, count) })
		bare := nanosecondsPerValue(func(ctx context.Context, count *counter) {
			if err := runBareClient(ctx, server.Endpoint, names, count); err != nil {
				b.Error(err)
			}
		})
		b.ReportMetric(ours, "cpu-ns/value")
		b.ReportMetric(ours/bare, "x-bare-client")
	}
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // It fails only on a bad argument.
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func runBareClient(ctx context.Context, endpoint string, names []string, count *counter) error {
	client, err := gopcua.NewClient(endpoint, gopcua.AutoReconnect(false))
	if err == nil {
		err = client.Connect(ctx)
	}
	if err != nil {
		return err
	}
	defer client.Close(context.Background())
	messages := make(chan *gopcua.PublishNotificationData, 64)
	subscription, err := client.Subscribe(ctx, &gopcua.SubscriptionParameters{Interval: DefaultPublishing}, messages)
	if err != nil {
		return err
	}
	var requests []*ua.MonitoredItemCreateRequest
	for i, name := range names {
		requests = append(requests, itemRequest(ua.NewStringNodeID(2, name), uint32(firstHandle+i), 0, 500))
	}
	if _, err := subscription.Monitor(ctx, ua.TimestampsToReturnBoth, requests...); err != nil {
		return err
	}
	for {
		select {
		case <-ctx.Done():
			return nil
		case message := <-messages:
			if changes, ok := message.Value.(*ua.DataChangeNotification); ok {
				count.values.Add(int64(len(changes.MonitoredItems)))
			}
		}
	}
}
