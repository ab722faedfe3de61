// Command generator writes the Grafana dashboards. Run it with
// `go generate ./deploy/grafana/...`.
package main

//go:generate go run . ../dashboards

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"path/filepath"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: generator FOLDER")
	}
	if err := write(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func write(dir string) error {
	for _, lang := range []language{influxQL, flux} {
		for _, b := range []board{fleetBoard(), axisBoard()} {
			built, err := b.build(lang)
			if err != nil {
				return fmt.Errorf("%s in %s: %w", b.name, lang, err)
			}
			var text bytes.Buffer
			encoder := json.NewEncoder(&text)
			encoder.SetIndent("", "  ")
			encoder.SetEscapeHTML(false)
			if err := encoder.Encode(built); err != nil {
				return err
			}
			path := filepath.Join(dir, lang.slug(), b.name+".json")
			if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
				return err
			}
			if err := os.WriteFile(path, text.Bytes(), 0o644); err != nil {
				return err
			}
		}
	}
	return nil
}
