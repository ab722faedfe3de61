# Sizing on paper needs only axes:
#
#   axislife calc -c calc.yaml
#   axislife select -c calc.yaml --life 20000h

parts: [parts/own-parts.csv]

axes:
  # A lift, with a part from the file above. Up is +x.
  - machine: palletiser
    name: lift
    mounting: vertical
    reliability: 95 %
    masses:
      - {name: carriage, mass: 60 kg, at: {z: 90 mm}}
      - {name: gripper, mass: 25 kg, at: {y: 40 mm, z: 320 mm}}
    payload_at: {z: 450 mm}
    guide:
      part: EXAMPLE25
      preload: 2 %
      rails: 2
      blocks_per_rail: 2
      rail_spacing: 300 mm
      block_spacing: 250 mm
      load_factor: 1.5
    screw:
      part: FSU3210-4
      span: 1200 mm
      ends: fixed-supported
    duty:
      cycles_per_minute: 4
      phases:                    # speed is the phase's mean
        - {name: start up, distance: 20 mm, speed: 0.1 m/s, acceleration: 1 m/s2, payload: 30 kg}
        - {name: up, distance: 760 mm, speed: 0.2 m/s, payload: 30 kg}
        - {name: stop, distance: 20 mm, speed: 0.1 m/s, acceleration: -1 m/s2, payload: 30 kg}
        - {name: down, distance: -800 mm, speed: 0.2 m/s}

  # Bare ratings serve for any part that is in no catalog.
  - machine: palletiser
    name: pusher
    screw: {dynamic_rating: 1450 kgf, static_rating: 3000 kgf, lead: 10 mm, load_factor: 1.2}
    duty:
      phases:
        - {distance: 12 in, speed: 6 m/min, thrust: 900 N}
        - {distance: -12 in, speed: 15 m/min, thrust: -60 N}
