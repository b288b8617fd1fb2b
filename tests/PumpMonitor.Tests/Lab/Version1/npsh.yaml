# Version 1 as it was released. Never change this file.
version: 1
experiment: npsh
station: station.yaml
pump: p1
flow: plate
speed: drive
rated_speed: 50 Hz
typed:
  drive: { type: dial, unit: Hz }
