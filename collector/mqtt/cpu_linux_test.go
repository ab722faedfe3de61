package mqtt

import (
	"fmt"
	"log"
	"net"
	"os"
	"os/exec"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
	"github.com/eclipse/paho.mqtt.golang/packets"

	"github.com/axislife/axislife/collector"
	"github.com/axislife/axislife/internal/testserver"
)

const (
	loadRate    = 10_000 // messages a second
	loadSeconds = 5
)

// TestMain turns the process into the publisher of BenchmarkCPU where that asks
// for it, so that the publisher's CPU time stays out of the figures.
func TestMain(m *testing.M) {
	var address string
	var axes int
	if _, err := fmt.Sscan(os.Getenv("AXISLIFE_LOAD"), &address, &axes); err != nil {
		m.Run()
	} else if err := publishLoad(address, axes); err != nil {
		log.Fatal(err)
	}
}

func publishLoad(address string, axes int) error {
	conn, err := net.Dial("tcp", address)
	if err != nil {
		return err
	}
	defer conn.Close()
	login := packets.NewControlPacket(packets.Connect).(*packets.ConnectPacket)
	login.CleanSession = true
	if code, _ := paho.ConnectMQTT(conn, login, 4); code != packets.Accepted {
		return packets.ConnErrors[code]
	}
	began := time.Now()
	for i := range loadRate * loadSeconds {
		// The runtime's own sleep is too coarse to space the messages evenly.
		wait := syscall.NsecToTimespec(int64(time.Until(began.Add(time.Duration(i) * time.Second / loadRate))))
		_ = syscall.Nanosleep(&wait, nil)
		m := packets.NewControlPacket(packets.Publish).(*packets.PublishPacket)
		m.TopicName = fmt.Sprint("plant/", i%axes)
		m.Payload = fmt.Appendf(nil, `{"ts":%d,"pos":%.3f,"vel":250.5}`, time.Now().UnixMilli(), float64(i)/7)
		if err := m.Write(conn); err != nil {
			return err
		}
	}
	return nil
}

type counter struct {
	tally
	samples atomic.Int64
	up      atomic.Bool
}

func (c *counter) Samples(samples []collector.Sample) { c.samples.Add(int64(len(samples))) }
func (c *counter) Alive(time.Time)                    { c.up.Store(true) }

// BenchmarkCPU gives the CPU time for a JSON message through Mosquitto, beside
// that of a paho subscriber that discards it. Run it with -benchtime 1x.
func BenchmarkCPU(b *testing.B) {
	b.Run("paho", func(b *testing.B) {
		broker := testserver.StartMosquitto(b, testserver.MosquittoOptions{})
		var messages atomic.Int64
		broker.Client().Subscribe("plant/#", 0, func(paho.Client, paho.Message) { messages.Add(1) }).Wait()
		measureCPU(b, broker, 100, messages.Load)
	})
	for _, c := range []struct {
		name, timeField string
		axes            int
	}{{"stamped", "ts", 100}, {"stamped-1000-topics", "ts", 1000}, {"unstamped", "", 100}} {
		b.Run(c.name, func(b *testing.B) {
			broker := testserver.StartMosquitto(b, testserver.MosquittoOptions{})
			var tags []collector.Tag
			for axis := range c.axes {
				tags = append(tags, tagsOn(fmt.Sprint("plant/", axis), "pos", "vel")...)
			}
			sink := &counter{}
			run(b, newSource(b, Options{Broker: broker.URL, TimeField: c.timeField}, tags), sink)
			testserver.Eventually(b, "the source is subscribed", sink.up.Load)
			measureCPU(b, broker, c.axes, func() int64 { return sink.samples.Load() / 2 })
		})
	}
}

func measureCPU(b *testing.B, broker *testserver.Mosquitto, axes int, received func() int64) {
	used := func() int64 {
		var usage syscall.Rusage
		_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
		return usage.Utime.Nano() + usage.Stime.Nano()
	}
	before, sent := used(), int64(0)
	for b.Loop() {
		cmd := exec.Command(os.Args[0])
		cmd.Env = append(os.Environ(), fmt.Sprint("AXISLIFE_LOAD=", strings.TrimPrefix(broker.URL, "tcp://"), " ", axes))
		if testserver.Start(b, cmd).ExitCode() != 0 {
			b.Fatal("the publisher failed")
		}
		sent += loadRate * loadSeconds
		testserver.Eventually(b, "every message has arrived", func() bool { return received() == sent })
	}
	b.ReportMetric(float64(used()-before)/1000/float64(sent), "cpu-µs/message")
	b.ReportMetric(0, "ns/op")
}
