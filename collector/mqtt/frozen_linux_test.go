package mqtt

import (
	"syscall"
	"testing"
)

func TestAFrozenBrokerIsNotAlive(t *testing.T) {
	broker := startOpen(t)
	sink := start(t, Options{Broker: broker.URL}, tagsOn("x", "pos"))
	sink.awaitLink(t, 1)
	signal := func(s syscall.Signal) {
		if err := broker.Process.Signal(s); err != nil {
			t.Fatal(err)
		}
	}
	signal(syscall.SIGSTOP)
	sink.awaitDetail(t, "has not answered for 10 s")
	signal(syscall.SIGCONT)
	sink.awaitLink(t, 2)
	broker.Publish("x", `{"pos":1}`)
	sink.expect(t, "pos=1")
}
