package main

import (
	"runtime"
	"strings"
	"testing"
)

// result is what a command line gave.
type result struct {
	stdout, stderr string
	err            error
}

func runCommand(t *testing.T, args ...string) result {
	t.Helper()
	var stdout, stderr strings.Builder
	err := Run(t.Context(), args, &stdout, &stderr)
	return result{stdout.String(), stderr.String(), err}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for commands := newRootCommand().Commands(); len(commands) > 0; commands = commands[1:] {
		cmd := commands[0]
		commands = append(commands, cmd.Commands()...)
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
	}
}

func TestVersionNamesTheBuild(t *testing.T) {
	if got := runCommand(t, "version"); got.err != nil || !strings.Contains(got.stdout, runtime.Version()) {
		t.Errorf("got %q, %v", got.stdout, got.err)
	}
}

func TestUnknownFlagIsWrongUsage(t *testing.T) {
	got := runCommand(t, "--no-such-flag")
	if exitCode(got.err) != exitUsage || !strings.Contains(got.err.Error(), "try 'axislife --help'") {
		t.Errorf("got %v with exit code %d", got.err, exitCode(got.err))
	}
}
