#!/usr/bin/env bash
# Prints the version: $VERSION, or the last tag and the commits since, which rises with each commit.
set -euo pipefail
cd "$(dirname "$0")/.."
if [ -n "${VERSION:-}" ]; then
  echo "${VERSION#v}"
elif tag=$(git describe --tags --match 'v[0-9]*' 2>/dev/null); then
  sed -E 's/^v//; s/-([0-9]+)-g/+\1.g/' <<<"$tag"
elif commits=$(git rev-list --count HEAD 2>/dev/null); then
  echo "0.0.0+$commits.g$(git rev-parse --short HEAD)"
else
  echo 0.0.0
fi
