#!/bin/sh
set -e
# On a removal, as against an upgrade, dpkg passes "remove" and rpm passes 0.
case $1 in remove | 0) ;; *) exit 0 ;; esac

if [ -d /run/systemd/system ]; then
  systemctl disable --now axislife.service || true
fi
echo "The totals stay in /var/lib/axislife."
