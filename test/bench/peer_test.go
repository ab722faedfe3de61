//go:build linux

package bench

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"sync/atomic"
	"testing"
	"time"

	paho "github.com/eclipse/paho.mqtt.golang"
	gopcua "github.com/gopcua/opcua"
	"github.com/gopcua/opcua/ua"

	"github.com/axislife/axislife/collector/opcua"
	"github.com/axislife/axislife/internal/testserver"
)

// peerVariable turns this program into a peer, so that its CPU time is its own.
const peerVariable = "AXISLIFE_BENCH_PEER"

// What a peer prints.
const (
	subscribed = "subscribed"
	complete   = "all has come"
)

// peer is a plain client that discards what it receives.
type peer struct {
	URL string
	// Variables are those of an OPC UA server. Without them, URL is a broker's.
	Variables []string
	Expected  int
}

func (p peer) start(b *testing.B) *testserver.Process {
	text, err := json.Marshal(p)
	must(b, err)
	cmd := exec.Command(os.Args[0])
	cmd.Env = []string{peerVariable + "=" + string(text)}
	process := testserver.Start(b, cmd)
	awaitOutput(b, process, subscribed)
	return process
}

// runPeer returns only with an error.
func runPeer(text string) error {
	var p peer
	if err := json.Unmarshal([]byte(text), &p); err != nil {
		return err
	}
	var received atomic.Int64
	count := func(values int) {
		if received.Add(int64(values)) == int64(p.Expected) {
			fmt.Println(complete)
		}
	}
	if p.Variables != nil {
		return p.discardOPCUA(context.Background(), count)
	}
	return p.discardMQTT(count)
}

func (p peer) discardMQTT(count func(int)) error {
	lost := make(chan error)
	client := paho.NewClient(paho.NewClientOptions().AddBroker(p.URL).
		SetConnectionLostHandler(func(_ paho.Client, err error) { lost <- err }))
	if token := client.Connect(); token.Wait() && token.Error() != nil {
		return token.Error()
	}
	if token := client.Subscribe("plant/#", 0, func(paho.Client, paho.Message) { count(1) }); token.Wait() && token.Error() != nil {
		return token.Error()
	}
	fmt.Println(subscribed)
	return <-lost
}

func (p peer) discardOPCUA(ctx context.Context, count func(int)) error {
	client, err := gopcua.NewClient(p.URL, gopcua.AutoReconnect(false))
	if err == nil {
		err = client.Connect(ctx)
	}
	if err != nil {
		return err
	}
	messages := make(chan *gopcua.PublishNotificationData, 64)
	subscription, err := client.Subscribe(ctx, &gopcua.SubscriptionParameters{Interval: opcua.DefaultPublishing}, messages)
	if err != nil {
		return err
	}
	var requests []*ua.MonitoredItemCreateRequest
	for i, name := range p.Variables {
		request := gopcua.NewMonitoredItemCreateRequestWithDefaults(ua.NewStringNodeID(2, name), ua.AttributeIDValue, uint32(1+i))
		request.RequestedParameters.SamplingInterval = float64(opcuaSampling / time.Millisecond)
		request.RequestedParameters.QueueSize = 500
		requests = append(requests, request)
	}
	if _, err := subscription.Monitor(ctx, ua.TimestampsToReturnBoth, requests...); err != nil {
		return err
	}
	for announced := false; ; {
		message := <-messages
		if message.Error != nil {
			return message.Error
		}
		if changes, ok := message.Value.(*ua.DataChangeNotification); ok {
			count(len(changes.MonitoredItems))
		}
		if !announced {
			announced = true
			fmt.Println(subscribed)
		}
	}
}
