//go:build !linux

package mqttconn

import (
	"net"
	"time"
)

func pause(*net.TCPConn) { time.Sleep(gatherTime) }
