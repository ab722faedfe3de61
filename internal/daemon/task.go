package daemon

import (
	"context"
	"sync"
)

// task is a group of goroutines that stop together. The daemon stops its tasks
// in an order of its own, so they do not follow the context of Run.
type task struct {
	cancel  context.CancelFunc
	running sync.WaitGroup
}

func startTask(jobs ...func(context.Context)) *task {
	ctx, cancel := context.WithCancel(context.Background())
	t := &task{cancel: cancel}
	for _, job := range jobs {
		t.running.Go(func() { job(ctx) })
	}
	return t
}

// stopTasks lets them wind down side by side.
func stopTasks(tasks ...*task) {
	for _, t := range tasks {
		t.cancel()
	}
	for _, t := range tasks {
		t.running.Wait()
	}
}

// wake signals a channel of capacity one without waiting.
func wake(signal chan<- struct{}) {
	select {
	case signal <- struct{}{}:
	default:
	}
}
