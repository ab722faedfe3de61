axes:
  - machine: mill
    name: x
    mounting: horizontal
    masses:
      - {mass: 300 kg, at: {x: 0 mm, y: 40 mm, z: 180 mm}}
    payload_at: {z: 300 mm}
    tool_at: {z: 400 mm}
    guide:
      part: BRC25A0
      preload: Z2
      rails: 2
      blocks_per_rail: 2
      rail_spacing: 500 mm
      block_spacing: 300 mm
    screw:
      part: FSU3210-4
      preload: 3 %
      span: 1200 mm
      ends: fixed-supported
      temperature_rise: 3 K
      support: {part: THK BK25}
    duty:
      cycles_per_minute: 6
      phases:
        - {name: cut, distance: 400 mm, speed: 0.1 m/s, payload: 20 kg, force: {x: -1800 N, y: 300 N}}
        - {name: start, distance: -25 mm, speed: 0.25 m/s, acceleration: -5 m/s2}
        - {name: return, distance: -350 mm, speed: 0.5 m/s}
        - {name: stop, distance: -25 mm, speed: 0.25 m/s, acceleration: 5 m/s2}
        - {name: clamp, duration: 2 s, force: {z: -8 kN}}

  - machine: feeder
    name: pick
    mounting: wall
    masses:
      - {mass: 4 kg, at: {x: 10 mm, y: 0 mm, z: 60 mm}}
    tool_at: {z: 80 mm}
    guide: {part: HGH15CA, rails: 1, blocks_per_rail: 1, load_factor: 1.5}
    duty:
      phases:
        - {distance: 20 mm, speed: 0.2 m/s, force: {x: -50 N}, shape: linear}
        - {distance: -20 mm, speed: 0.2 m/s}

  - machine: feeder
    name: lift
    mounting: vertical
    masses:
      - {mass: 40 kg, at: {z: 200 mm}}
    bearing: {part: SM20, rails: 2, blocks_per_rail: 2, rail_spacing: 200 mm, block_spacing: 50 mm}
    duty:
      phases:
        - {distance: 300 mm, speed: 0.1 m/s}
        - {distance: -300 mm, speed: 0.1 m/s}

  - machine: feeder
    name: spare
    screw: {dynamic_rating: 10 kN, lead: 5 mm}
