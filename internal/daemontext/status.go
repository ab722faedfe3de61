package daemontext

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/axislife/axislife/internal/web"
)

// WriteStatus prints the state of the sources, the outputs and the store.
func WriteStatus(w io.Writer, status web.Status) error {
	p := newPage(w)
	p.row()
	p.linef("Daemon, running since %s", moment(status.StartedAt))
	for _, source := range status.Sources {
		p.source(source)
	}
	for _, output := range status.Outputs {
		facts := []string{"nothing waits"}
		if output.Waiting > 0 {
			facts[0] = fmt.Sprintf("%s waiting for up to %v", count(output.Waiting, "message"), status.Now.Sub(output.OldestAt).Round(time.Second))
		}
		if output.SetAside > 0 {
			facts = append(facts, count(output.SetAside, "line")+" set aside")
		}
		p.part("output "+output.Name, string(output.State), append(facts, output.Error)...)
	}
	state, committed := "ok", ""
	if !status.Store.Writable {
		state = "FAILING"
	}
	if !status.Store.CommittedAt.IsZero() {
		committed = "last commit " + moment(status.Store.CommittedAt)
	}
	p.part("store", state, fmt.Sprintf("%.1f MiB", float64(status.Store.SizeBytes)/(1<<20)), committed)
	if !status.Tracking {
		p.part("tracking", "STALLED", "restart axislife")
	}
	p.list("  Warnings", status.Warnings)
	return p.flush()
}

func (p page) part(name, state string, facts ...string) {
	p.row("  "+name, state, strings.Join(slices.DeleteFunc(facts, func(fact string) bool { return fact == "" }), "; "))
}

func (p page) source(source web.SourceStatus) {
	facts := []string{count(source.Samples, "sample")}
	for _, reason := range slices.Sorted(maps.Keys(source.Refused)) {
		if refused := source.Refused[reason]; refused > 0 {
			facts = append(facts, fmt.Sprintf("%d refused as %s", refused, reason))
		}
	}
	if source.LastRefusal != "" {
		facts = append(facts, "last: "+source.LastRefusal)
	}
	p.part(fmt.Sprintf("source %s (%s)", source.Name, source.Kind), string(source.State), slices.Concat(facts, []string{source.Error}, source.Notices)...)
}
