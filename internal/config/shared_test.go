package config

import (
	"path/filepath"
	"testing"

	"github.com/axislife/axislife/internal/testserver"
)

func TestAcceptanceCasesLoad(t *testing.T) {
	for kind, purpose := range map[string]Purpose{"calc": ForAxes, "replay": ForReplay} {
		paths, err := filepath.Glob(filepath.Join(testserver.Shared(t, "cases"), kind, "*", "axis.yaml"))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no %s cases: %v", kind, err)
		}
		for _, path := range paths {
			if _, err := LoadFor(purpose, path); err != nil {
				t.Error(err)
			}
		}
	}
}
