//go:build unix

// Package test runs the installed binary as a process, against real servers.
package test

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

var binDir string

func TestMain(m *testing.M) {
	// The tests mostly wait, so more of them fit than there are cores.
	err := flag.Set("test.parallel", "4")
	if err == nil {
		binDir, err = os.MkdirTemp("", "axislife-bin")
	}
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(binDir)
	m.Run()
}

// install builds the binary once, in the way that the README gives.
var install = sync.OnceValue(func() error {
	cmd := exec.Command("go", "install", "./cmd/axislife")
	cmd.Dir, cmd.Env = "..", append(os.Environ(), "GOBIN="+binDir)
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("go install: %w\n%s", err, output)
	}
	// go test reuses a result until something changes that the test itself has opened.
	return filepath.WalkDir("..", func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && entry.Name() == ".git" {
			return fs.SkipDir
		}
		return err
	})
})

// command runs axislife in dir, with nothing of this process's environment.
func command(t *testing.T, dir string, args ...string) *exec.Cmd {
	t.Helper()
	must(t, install())
	cmd := exec.Command(filepath.Join(binDir, "axislife"), args...)
	cmd.Dir, cmd.Env = dir, []string{"TMPDIR=" + os.TempDir()}
	return cmd
}

// expectExit runs a command to its end.
func expectExit(t *testing.T, code int, cmd *exec.Cmd) (stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	cmd.Stdout, cmd.Stderr = &out, &errs
	err := cmd.Run()
	if _, exited := errors.AsType[*exec.ExitError](err); !exited {
		must(t, err)
	}
	if got := cmd.ProcessState.ExitCode(); got != code {
		t.Fatalf("%q exits with %d, want %d:\n%s%s", cmd.Args[1:], got, code, &out, &errs)
	}
	return out.String(), errs.String()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return value
}

// near takes its tolerance as a share of want.
func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s is %.6g, want %.6g within %g %% (off by %+.2f %%)", what, got, want, 100*tolerance, 100*(got/want-1))
	}
}

// mentions reports whether one of the lines has all of the words.
func mentions(lines []string, words ...string) bool {
	return slices.ContainsFunc(lines, func(line string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(line, word) })
	})
}

func expectLine(t *testing.T, text string, words ...string) {
	t.Helper()
	if !mentions(strings.Split(text, "\n"), words...) {
		t.Errorf("no line has %q in:\n%s", words, text)
	}
}
