# Like machines: the type is described once, and each machine takes one line.
# {machine}, {axis} and the names under vars are filled in for each machine.

site: plant-a
state_dir: /var/lib/axislife

mes:
  broker: tcp://localhost:1883

# A top-level key that begins with x- is free for YAML anchors.
x-common: &common
  signals:
    position: {tag: "nsu=urn:{machine};s={axis}.ActPos", unit: mm}
    speed: {tag: "nsu=urn:{machine};s={axis}.ActVel", unit: mm/min}
  max_speed: 40 m/min
  guide: {part: BRC25A0, preload: Z1, rails: 2, blocks_per_rail: 2, rail_spacing: 500 mm, block_spacing: 300 mm}
  screw: {part: FSU3210-4}

machine_types:
  - name: mill
    vars: {port: 4840}           # a default, which a machine may replace
    source:
      opcua: {endpoint: "opc.tcp://{host}:{port}"}
    axes:
      - <<: *common
        name: X
        mounting: horizontal
        masses: [{mass: 300 kg, at: {y: 40 mm, z: 180 mm}}]
      - <<: *common
        name: Z
        mounting: vertical
        masses: [{mass: 140 kg, at: {z: 220 mm}}]

machines:
  - {name: mill-1, type: mill, vars: {host: mill-1.example}}
  - {name: mill-2, type: mill, vars: {host: mill-2.example, port: 48010}}
  - name: mill-3
    type: mill
    vars: {host: mill-3.example}
    axes:                        # only what differs from the type
      - name: X
        guide: {part: BRC30A0}
        prior_use: {travel: 1200 km}
