package sim

import (
	"context"
	"fmt"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gopcua/opcua/id"
	"github.com/gopcua/opcua/server"
	"github.com/gopcua/opcua/ua"
)

const namespace = "urn:axislife:simulated"

// controller is the machine's OPC UA server.
type controller struct {
	endpoint string
	server   *server.Server
	// variables holds the signals of each axis.
	variables [][len(signals)]variable
	stop      func()
}

type variable struct {
	node  *ua.NodeID
	value atomic.Pointer[ua.DataValue]
}

// startController serves the machine, parked, on a free loopback port.
func startController() (*controller, error) {
	// gopcua's server cannot tell which port it was given, so one is found first.
	probe, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	address := probe.Addr().(*net.TCPAddr)
	c := &controller{
		endpoint: "opc.tcp://" + address.String(),
		server: server.New(
			server.EndPoint(address.IP.String(), address.Port),
			server.ServerName("axislife simulated machine"),
			server.EnableSecurity("None", ua.MessageSecurityModeNone),
			server.EnableAuthMode(ua.UserTokenTypeAnonymous),
		),
		variables: make([][len(signals)]variable, len(axes)),
	}
	c.addNodes()
	probe.Close()

	// The server must outlive its clients, or closing it waits for them in vain.
	ctx, cancel := context.WithCancel(context.Background())
	if err := c.server.Start(ctx); err != nil {
		cancel()
		return nil, fmt.Errorf("start the simulated machine: %w", err)
	}
	c.stop = func() {
		_ = c.server.Close() // It never fails.
		cancel()
	}
	for i := range axes {
		c.show(i, axes[i].parked(), time.Now())
	}
	return c, nil
}

func (c *controller) addNodes() {
	space := server.NewNodeNameSpace(c.server, namespace)
	objects := c.server.Node(ua.NewNumericNodeID(0, id.ObjectsFolder))
	for i, axis := range axes {
		name := strings.ToUpper(axis.name)
		// gopcua's own NewFolderNode panics.
		folder := space.AddNode(server.NewNode(ua.NewStringNodeID(space.ID(), name), server.Attributes{
			ua.AttributeIDNodeClass:  server.DataValueFromValue(uint32(ua.NodeClassObject)),
			ua.AttributeIDBrowseName: server.DataValueFromValue(&ua.QualifiedName{NamespaceIndex: space.ID(), Name: name}),
		}, nil, nil))
		objects.AddRef(folder, id.Organizes, true)
		for j, signal := range signals {
			v := &c.variables[i][j]
			v.node = ua.NewStringNodeID(space.ID(), name+"."+signal.tag)
			node := space.AddNode(server.NewVariableNode(v.node, signal.tag, v.value.Load))
			// This setter reports an error even where it succeeds.
			_ = node.SetAttribute(ua.AttributeIDAccessLevel, server.DataValueFromValue(byte(ua.AccessLevelTypeCurrentRead)))
			folder.AddRef(node, id.HasComponent, true)
		}
	}
}

// show publishes those of an axis's values that changed.
func (c *controller) show(axis int, values values, at time.Time) {
	for j, signal := range signals {
		v, number := &c.variables[axis][j], values[j]/signal.unit
		if last := v.value.Load(); last == nil || last.Value.Float() != number {
			v.value.Store(&ua.DataValue{
				EncodingMask: ua.DataValueValue | ua.DataValueSourceTimestamp, Value: ua.MustVariant(number), SourceTimestamp: at,
			})
			c.server.ChangeNotification(v.node)
		}
	}
}

// run moves the machine until ctx ends, each axis from one cycle straight into the next.
func (c *controller) run(ctx context.Context) {
	var moving sync.WaitGroup
	for i := range axes {
		moving.Go(func() { c.runAxis(ctx, i) })
	}
	moving.Wait()
}

func (c *controller) runAxis(ctx context.Context, axis int) {
	at := time.Now()
	timer := time.NewTimer(0)
	defer timer.Stop()
	for number := 0; ; number++ {
		// After a suspend the machine resumes, and does not make up for lost time.
		if now := time.Now(); now.Round(0).Sub(at.Round(0)) > time.Second {
			at = now
		}
		for _, values := range axes[axis].play(today(number)) {
			at = at.Add(period)
			timer.Reset(time.Until(at))
			select {
			case <-ctx.Done():
				return
			case <-timer.C:
				c.show(axis, values, at)
			}
		}
	}
}
