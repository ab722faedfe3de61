package testserver

import (
	_ "embed"
	"fmt"
	"io"
	"strings"
	"testing"
)

//go:embed sparkplug.js
var sparkplugScript []byte

// SparkplugNode is an edge node made with the npm package sparkplug-client. It
// repeats its births when asked, and killing it makes the broker publish its death.
type SparkplugNode struct {
	*Process
	t     testing.TB
	calls io.Writer
}

// StartSparkplug connects a node, which publishes nothing yet.
func StartSparkplug(t testing.TB, broker *Mosquitto, group, node string) *SparkplugNode {
	t.Helper()
	cmd := nodeCommand(t, sparkplugScript, "tcp://"+broker.openAddress, group, node)
	calls, err := cmd.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	n := &SparkplugNode{Process: Start(t, cmd), t: t, calls: calls}
	Eventually(t, "the Sparkplug node is connected", func() bool { return strings.Contains(n.Output(), "ready") })
	return n
}

// Publish takes a Call of sparkplug.js, as JSON.
func (n *SparkplugNode) Publish(call string) {
	n.t.Helper()
	if _, err := fmt.Fprintln(n.calls, strings.ReplaceAll(call, "\n", " ")); err != nil {
		n.t.Fatal(err)
	}
}
