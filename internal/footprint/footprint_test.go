package footprint

import (
	"runtime"
	"runtime/metrics"
	"testing"

	"github.com/axislife/axislife/internal/testserver"
)

func TestGrowthFollowsTheLiveHeap(t *testing.T) {
	t.Setenv("GOGC", "")
	Tighten()
	awaitPercent := func(want uint64) {
		testserver.Eventually(t, "the growth is set", func() bool {
			runtime.GC()
			percent := []metrics.Sample{{Name: "/gc/gogc:percent"}}
			metrics.Read(percent)
			return percent[0].Value.Uint64() == want
		})
	}
	large := make([]byte, 2*smallHeap)
	awaitPercent(leastPercent)
	runtime.KeepAlive(large)
	awaitPercent(mostPercent)
}
