#!/usr/bin/env bash
# Builds the binaries, the deb and rpm packages and their checksums into dist/.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/tools.sh package
nfpm=${AXISLIFE_TOOLS:-$HOME/.cache/axislife}/bin/nfpm
VERSION=$(scripts/version.sh)
export VERSION

rm -rf dist
mkdir -p dist/work
scripts/notices.sh >dist/NOTICES.txt
scripts/build.sh dist/work/axislife
for shell in bash zsh fish; do
  dist/work/axislife completion $shell >dist/work/completion.$shell
done

GOOS=windows GOARCH=amd64 scripts/build.sh dist/axislife-windows-amd64.exe
for arch in amd64 arm64 armv7; do
  export BINARY=dist/axislife-linux-$arch PACKAGE_ARCH=${arch/armv/arm}
  GOOS=linux GOARCH=${arch%v7} GOARM=7 scripts/build.sh "$BINARY"
  for format in deb rpm; do
    "$nfpm" package --config deploy/packages/nfpm.yaml --packager $format --target dist/
  done
done

rm -r dist/work
(cd dist && sha256sum axislife* >SHA256SUMS)
