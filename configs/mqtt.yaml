# A gateway publishes JSON such as this on plant/press-2/feed:
#
#   {"ts": 1767225600123, "turns": 41.7, "rpm": 1210, "amps": 3.4, "greased": false}
#
# The life goes to InfluxDB, and the alerts to the MES.

site: plant-a
state_dir: /var/lib/axislife

influxdb:
  url: http://localhost:8086
  org: plant
  bucket: machines
  token: ${INFLUX_TOKEN}

mes:
  broker: tcp://localhost:1883
  commands: true

sources:
  - name: gateway
    mqtt:
      broker: tcp://localhost:1883
      format: json
      time_field: ts

axes:
  - machine: press-2
    name: feed
    signals:
      # The drive reports the motor, and the pulley and the gear turn that into travel.
      position: {topic: plant/press-2/feed, tag: turns, unit: rev}
      speed: {topic: plant/press-2/feed, tag: rpm, unit: rpm}
      current: {topic: plant/press-2/feed, tag: amps, unit: A, unsigned: true}
      lubricated: {topic: plant/press-2/feed, tag: greased}
    max_speed: 3 m/s
    max_silence: 10s             # this gateway publishes even at rest
    drive: {pulley_radius: 32 mm, gear_ratio: 5, torque_constant: 1.4 Nm/A, inertia: 6 kg·cm2}
    mounting: horizontal
    masses:
      - {mass: 45 kg, at: {z: 110 mm}}
    guide:
      part: BRC20A0
      preload: Z1
      rails: 2
      blocks_per_rail: 2
      rail_spacing: 220 mm
      block_spacing: 180 mm
      lubrication: {distance: 80 km, period: 2 months}
    alerts: {due_soon: 90 %}
    prior_use: {age: 4 years, last_lubricated: 2026-01-15}
