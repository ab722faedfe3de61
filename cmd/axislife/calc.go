package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/axislife/axislife/internal/calc"
	"github.com/axislife/axislife/internal/config"
)

const dutyExample = "duty: {phases: [{distance: 400 mm, speed: 0.5 m/s}, {distance: -400 mm, speed: 0.5 m/s}]}"

func newCalcCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "calc",
		Short: "Work out loads, lives and limits from each axis's duty cycle",
		Long: "Work out loads, lives and limits from each axis's duty cycle, with every step shown.\n" +
			"A limit that fails is part of the result, and leaves the exit code at 0.",
		Example: "  axislife calc -c axis.yaml\n  axislife calc -c plant.yaml --axis mill-1/x --json",
		Args:    cobra.NoArgs,
	}
	file, wanted, asJSON := addConfigFlag(cmd), addAxisFlag(cmd), addJSONFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		loaded, err := file.load(config.ForAxes)
		if err != nil {
			return err
		}
		axes, err := axesNamed(loaded.Axes, *wanted)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(axes, func(a config.Axis) bool { return a.Tracker.Axis.Duty != nil }) {
			return usageErrorf("there is no duty to calculate\nadd one to an axis, such as %s", dutyExample)
		}
		var report calc.Report
		for _, axis := range axes {
			result, err := calc.Calculate(axis.Tracker)
			if err != nil {
				return usageErrorf("%s: %w", axisName(axis), err)
			}
			report.Axes = append(report.Axes, result)
		}
		if *asJSON {
			return printJSON(cmd.OutOrStdout(), report)
		}
		return report.WriteText(cmd.OutOrStdout())
	}
	return cmd
}

func addAxisFlag(cmd *cobra.Command) *string {
	return cmd.Flags().String("axis", "", "only this `machine/axis`, machine or axis")
}

func axisName(axis config.Axis) string { return axis.Tracker.Machine + "/" + axis.Tracker.Name }

// axesNamed gives all axes for an empty name.
func axesNamed(axes []config.Axis, name string) ([]config.Axis, error) {
	var found []config.Axis
	var names []string
	for _, axis := range axes {
		names = append(names, axisName(axis))
		if slices.Contains([]string{"", axisName(axis), axis.Tracker.Machine, axis.Tracker.Name}, name) {
			found = append(found, axis)
		}
	}
	if found == nil {
		return nil, usageErrorf("--axis: the configuration has no %q\nits axes are %s", name, strings.Join(names, ", "))
	}
	return found, nil
}
