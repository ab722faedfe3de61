#!/usr/bin/env bash
# Builds the static binary for $GOOS and $GOARCH. Usage: scripts/build.sh OUTPUT
set -euo pipefail
cd "$(dirname "$0")/.."
CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X main.version=$(scripts/version.sh)" -o "$1" ./cmd/axislife
