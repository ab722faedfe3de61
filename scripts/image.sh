#!/usr/bin/env bash
# Builds the image localhost/axislife, offline, with $BUILDER or the first of docker, podman and buildah that works.
set -euo pipefail
cd "$(dirname "$0")/.."

builder=${BUILDER:-}
for candidate in docker podman buildah; do
  if [ -z "$builder" ] && "$candidate" info >/dev/null 2>&1; then builder=$candidate; fi
done
[ -n "$builder" ] || { echo "no container builder works here: start docker, or install podman or buildah" >&2; exit 1; }

roots=${CA_BUNDLE:-}
for candidate in /etc/ssl/certs/ca-certificates.crt /etc/pki/tls/certs/ca-bundle.crt /etc/ssl/cert.pem; do
  if [ -z "$roots" ] && [ -f "$candidate" ]; then roots=$candidate; fi
done
[ -n "$roots" ] || { echo "there are no CA roots here: install ca-certificates, or set CA_BUNDLE" >&2; exit 1; }

umask 022
context=$(mktemp -d)
trap 'rm -r "$context"' EXIT
mkdir -p "$context"/root/{usr/bin,usr/share/doc/axislife,etc/ssl/certs,etc/axislife} "$context"/writable/{tmp,var/lib/axislife}
cp "$roots" "$context/root/etc/ssl/certs/ca-certificates.crt"
scripts/notices.sh >"$context/root/usr/share/doc/axislife/NOTICES.txt"
arch=$(go env GOARCH)
GOOS=linux scripts/build.sh "$context/root/usr/bin/axislife"

# Only Docker's image format has a health check.
BUILDAH_FORMAT=docker "$builder" build --platform "linux/$arch" --file deploy/container/Containerfile --tag localhost/axislife:latest "$context"
