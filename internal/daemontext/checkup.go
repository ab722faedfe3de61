package daemontext

import (
	"fmt"
	"io"
	"time"

	"github.com/axislife/axislife/internal/daemon"
	"github.com/axislife/axislife/internal/web"
)

var verdicts = map[daemon.Verdict]string{
	daemon.NotSampled:  "not sampled",
	daemon.Good:        "good",
	daemon.DidNotMove:  "did not move, so its sampling and units were not judged; check again while it moves",
	daemon.TooSlow:     "travel is counted, but the samples cannot show acceleration",
	daemon.Implausible: "FAILED, its signals do not make sense",
	daemon.Unread:      "FAILED, a tag could not be read",
}

// siUnits are those of motion's signals.
var siUnits = map[string]string{
	"position": "m", "speed": "m/s", "acceleration": "m/s²", "odometer": "m", "thrust": "N", "torque": "N·m", "current": "A",
	"force_x": "N", "force_y": "N", "force_z": "N", "payload": "kg", "temperature": "°C", "vibration": "m/s²",
}

// WriteCheckup prints what a check found.
func WriteCheckup(w io.Writer, checkup daemon.Checkup) error {
	p := newPage(w)
	p.row("The configuration is valid.")
	for _, source := range checkup.Sources {
		p.source(source)
	}
	for _, output := range checkup.Outputs {
		state := web.Up
		if output.Error != "" {
			state = web.Down
		}
		p.part("output "+output.Name, string(state), output.Error)
	}
	for _, axis := range checkup.Axes {
		p.row()
		p.axisCheck(axis)
	}
	return p.flush()
}

func (p page) axisCheck(axis daemon.AxisCheck) {
	p.linef("%s/%s from %s: %s", axis.Machine, axis.Axis, axis.Source, verdicts[axis.Verdict])
	for _, tag := range axis.Tags {
		switch {
		case axis.Verdict == daemon.NotSampled:
			p.row("  "+tag.Signal, tag.Tag)
		case tag.Problem != "":
			p.row("  "+tag.Signal, tag.Tag, count(tag.Samples, "sample"), "FAILED: "+tag.Problem)
		default:
			p.row("  "+tag.Signal, tag.Tag, count(tag.Samples, "sample"), lastValue(tag))
		}
	}
	if axis.TravelM > 0 {
		moved := fmt.Sprintf("  Moved %s m", figure(axis.TravelM))
		if axis.SamplePeriodS != nil {
			moved += fmt.Sprintf(", sampled every %v", time.Duration(*axis.SamplePeriodS*float64(time.Second)).Round(time.Microsecond))
		}
		p.row(moved + ".")
	}
	p.list("  Findings", axis.Findings)
	p.list("  Assumes", axis.Assumptions)
}

func lastValue(tag daemon.TagCheck) string {
	if tag.Value == nil {
		return ""
	}
	text := "last " + figure(*tag.Value)
	if unit := siUnits[tag.Signal]; unit != "" {
		text += fmt.Sprintf(", taken as %s %s", figure(*tag.ValueSI), unit)
	}
	return text
}
