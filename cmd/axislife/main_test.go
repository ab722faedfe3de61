package main

import (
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

func TestUnknownFlagIsWrongUsage(t *testing.T) {
	got := runCommand(t, "--no-such-flag")
	if exitCode(got.err) != exitUsage || !strings.Contains(got.err.Error(), "try 'axislife --help'") {
		t.Errorf("got %v with exit code %d", got.err, exitCode(got.err))
	}
}
