#!/bin/sh
set -e
[ -d /var/lib/axislife ] || install -d -o axislife -g axislife -m 0750 /var/lib/axislife

if [ -d /run/systemd/system ]; then
  systemctl daemon-reload
  systemctl try-restart axislife.service || echo "axislife did not start again: see journalctl -u axislife" >&2
fi

# On a first install dpkg passes "configure" alone, and rpm passes 1.
if [ "$1" = 1 ] || { [ "$1" = configure ] && [ -z "$2" ]; }; then
  cat <<'TEXT'
Describe your axes in /etc/axislife/axislife.yaml, and then:
  axislife check
  systemctl enable --now axislife
TEXT
fi
