// Package configs holds the example configurations.
package configs

import _ "embed"

// Sample is the commented configuration that `axislife init` starts from.
//
//go:embed axislife.yaml
var Sample string
