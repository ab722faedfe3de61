#!/usr/bin/env bash
# Prints the licence of everything that goes into the binary.
set -euo pipefail
cd "$(dirname "$0")/.."

section() {
  printf '\n\n==== %s ====\n\n' "$1"
  shift
  cat "$@"
}

cat LICENSE
printf '\n\n'
cat NOTICE.md
section "Go $(go env GOVERSION)" "$(go env GOROOT)/LICENSE"
find internal/web/page -name 'LICENSE*' | sort | while read -r file; do
  section "$(basename "$(dirname "$file")")" "$file"
done
for os in linux windows; do
  GOOS=$os go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' ./cmd/axislife
done | sort -u | while read -r module version dir; do
  mapfile -t files < <(find "$dir" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -name 'e[dp]l-v*' \) | sort)
  if [ ${#files[@]} = 0 ]; then
    echo "$module has no licence file" >&2
    exit 1
  fi
  section "$module $version" "${files[@]}"
done
