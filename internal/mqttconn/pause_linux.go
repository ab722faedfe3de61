package mqttconn

import (
	"net"
	"syscall"
	"time"
)

// pause waits for gatherTime. A plain sleep is not enough: each packet would
// still wake the runtime's poller, which a raised low-water mark prevents.
func pause(conn *net.TCPConn) {
	setLowWaterMark(conn, gatherSize)
	time.Sleep(gatherTime)
	setLowWaterMark(conn, 1)
}

// setLowWaterMark ignores errors. They come from a closed socket, which the
// next read reports, or from a kernel without the option, which only costs time.
func setLowWaterMark(conn *net.TCPConn, bytes int) {
	if raw, err := conn.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) {
			_ = syscall.SetsockoptInt(int(fd), syscall.SOL_SOCKET, syscall.SO_RCVLOWAT, bytes)
		})
	}
}
