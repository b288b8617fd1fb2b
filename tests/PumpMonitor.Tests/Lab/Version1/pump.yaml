# Version 1 as it was released. Never change this file.
version: 1
experiment: pump
station: station.yaml
pump: p1
flow: q
speed: tachometer
rated_speed: 3000 rpm
torque: arm
electrical_power: wattmeter
typed:
  tachometer: { type: dial, unit: rpm, accuracy: 6 rpm }
  arm: { type: dial, unit: Nm, accuracy: 1 % }
  wattmeter: { type: dial, unit: kW }
tolerances: { suction_diameter: 1 mm, suction_height: 2 mm, discharge_diameter: 3 mm, discharge_height: 4 mm }
