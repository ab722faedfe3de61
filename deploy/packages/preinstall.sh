#!/bin/sh
set -e
getent group axislife >/dev/null || groupadd --system axislife
getent passwd axislife >/dev/null ||
  useradd --system --gid axislife --home-dir /var/lib/axislife --no-create-home --shell /usr/sbin/nologin axislife
