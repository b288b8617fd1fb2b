# As the first release reads it. Never edit this file: every later release must open it as it is.
version: 1
station: { id: north-1, name: North works }
site: { atmosphere: air, gravity: 9.81 m/s2 }
fluid: { kind: water, temperature: water }
sampling: { rate: 2 Hz, publish_every: 5 s }
devices:
  ads: { chip: ads1115, bus: 3, address: 0x49, supply_voltage: 5 V }
  spi: { chip: mcp3208, bus: 0, chip_select: 1, reference_voltage: 2.5 V }
  slow: { chip: mcp3424 }
  loop: { chip: ina219, shunt: 10 ohm }
  cell: { chip: hsc, address: 0x38, transfer_function: B, liquid_media: true }
  duct: { chip: sdp810, air_pressure: 990 hPa }
  bosch: { chip: bme280 }
  probe: { chip: ds18b20, id: 28-0316a2795bff }
  turbine: { chip: pulse_input, gpio: 17, debounce: 0 ms }
  reed: { chip: pulse_input, gpio: 5, gpio_chip: expander, pull: down, debounce: 10 ms }
  starter: { chip: contact_input, gpio: 27, pull: none, debounce: 50 ms }
  serial: { chip: modbus_rtu, serial_port: /dev/ttyUSB0, baud: 19200, parity: even, stop_bits: 2, unit_id: 7, numbering: modicon }
  gateway: { chip: modbus_tcp, host: gateway.example, port: 4001, framing: rtu, unit_id: 2, numbering: from_1, timeout: 1 s, read_every: 2 s }
  broker: { chip: mqtt }
sensors:
  inlet: { device: ads, channel: 0, signal: [4 mA, 20 mA], shunt: 120 ohm, range: [-1 bar, 3 bar], reference: gauge, accuracy: 0.5 %FS, frozen_after: 2 min }
  speed: { device: ads, channel: 1, signal: [0 V, 10 V], divider: { series: 30 kohm, to_ground: 10 kohm }, range: [0 rpm, 3000 rpm], column: Drive speed }
  tank: { device: spi, channel: 2, signal: [0.5 V, 4.5 V], divider: 0.4, supply: { channel: 3, nominal: 5 V, divider: 0.4 }, range: [0 bara, 4 bara] }
  dp: { device: slow, channel: 3, signal: [4 mA, 20 mA], shunt: 82 ohm, range: [0 kPa, 50 kPa], square_root: true, accuracy: 100 Pa }
  well: { device: loop, signal: [4 mA, 20 mA], range: [-8 m, 2 m], frozen_after: never }
  outlet: { device: cell, range: [0 barg, 10 barg] }
  draught: { device: duct, channel: pressure, range: [-500 Pa, 500 Pa] }
  air: { device: bosch, range: [800 hPa, 1100 hPa], fallback: 990 hPa }
  water: { device: probe, range: [0 degC, 50 degC], accuracy: 0.9 degF, fallback: 50 degF }
  dosing: { device: turbine, pulses_per_litre: 500, range: [0 l/min, 30 l/min], zero_after: 5 s }
  bulk: { device: reed, litres_per_pulse: 100, range: [0 m3/h, 120 m3/h], accuracy: 2 % }
  run: { device: starter, on_when: high, fallback: off }
  motor: { device: serial, input_register: 30011, type: uint16, scale: 0.1, unit: kW, range: [0 kW, 20 kW] }
  torque: { device: gateway, holding_register: 5, type: float32, word_order: cdab, unit: Nm, range: [0 Nm, 100 Nm] }
  enabled: { device: gateway, holding_register: 9, bit: 2 }
  tower: { device: broker, topic: tower/state, json_key: levels.0, stale_after: 1 min, unit: ft, range: [0 m, 40 m] }
  loss: { unit: mbar }
meters:
  tube: { type: venturi, finish: machined, pipe_diameter: 100 mm, throat_diameter: 50 mm, differential: dp }
  plate: { type: orifice, taps: d_d2, pipe_diameter: 100 mm, throat_diameter: 60 mm, differential: dp, cutoff: 20 Pa }
  isa: { type: isa_nozzle, pipe_diameter: 100 mm, throat_diameter: 50 mm, differential: dp, discharge_coefficient: 0.97, accuracy: 1.5 % }
  long:
    type: long_radius_nozzle
    pipe_diameter: 100 mm
    throat_diameter: 50 mm
    differential: dp
    discharge_coefficient: [{ reynolds: 20000, value: 0.95 }, { reynolds: 80000, value: 0.96 }]
pipes:
  intake: { length: 9 m, diameter: 4 in, roughness: 0.05 mm, fittings: [entrance, 2 x 0.25, exit] }
  main: { length: 1.2 km, diameter: 150 mm, material: cast_iron, flow: bulk, differential: loss }
pumps:
  p1:
    flow: tube
    speed: speed
    torque: torque
    electrical_power: motor
    motor_efficiency: 88 %
    running: run
    minimum_flow: 18 m3/h
    elevation: 0.2 m
    suction: { pressure: inlet, diameter: 100 mm }
    discharge: { pressure: outlet, diameter: 80 mm, height: 0.45 m }
    source: { level: well, area: 7 m2, pipes: [intake] }
    destination: { level: 15 m, swing: 0.5 m, pressure: tank, pipes: [main] }
    curve: { speed: 3000 rpm, file: curve.csv, decimal_mark: comma, tolerance: 3 % }
  p2:
    flow: p1
    running: true
    shaft_power: 4 kW
    curve:
      points:
        - { flow: 0 l/s, head: 30 m, efficiency: 0 %, shaft_power: 2 kW }
        - { flow: 10 l/s, head: 25 m, efficiency: 70 %, shaft_power: 3.5 kW, npsh_required: 2.5 m }
        - { flow: 20 l/s, head: 10 m, efficiency: 50 %, shaft_power: 4 kW, npsh_required: 5 m }
alarms:
  p1/cavitation_risk: { ratio: 1.3, margin: 1.5 m, deadband: 0.5 m, on_delay: 5 s, off_delay: 30 s, severity: critical, latch: true }
  p1/low_flow: { enabled: false }
  p1/short_cycling: { starts_per_hour: 6 }
  p1/off_bep: { below: 60 %, above: 125 % }
  p1/pump_wear: { at_least: 5 % }
  plate/flow_mismatch: { with: tube, tolerance: 5 % }
  p1/high_head: { value: head_m, above: 35 m, message: Open the valve. }
  enabled/tripped: { when: false }
outputs:
  relay: { gpio: 24, gpio_chip: expander, energised_when: low, fail_safe: true, alarms: [critical, p1/high_head] }
mqtt:
  broker: mqtts://broker.example:8884
  prefix: plant/north
  client_id: north
  username: pi
  password_file: password
  protocol: 3.1.1
  commands: true
  home_assistant: { discovery_prefix: ha }
  sparkplug: { group: water, node: n1, primary_host: scada }
  tls: { ca_file: ca.pem, cert_file: client.pem, key_file: client.key }
http: { listen: "0.0.0.0:8081", token_file: token, hosts: [north.example] }
storage: { folder: data, max_size: 500 MB, commit_every: 5 s, keep_frames: 7 d, keep_minutes: 30 d }
replay: { time_column: Stamp, date_order: mdy, time_zone: "+02:00", time_unit: min, decimal_mark: comma, longest_step: 1 h }
