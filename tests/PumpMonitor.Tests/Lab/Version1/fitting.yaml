# Version 1 as it was released. Never change this file.
version: 1
experiment: fitting
station: station.yaml
pipe: run
flow: q
differential: dp
straight_length: 0.3 m
outlet_diameter: 40 mm
opening: turns
tolerances: { diameter: 0.1 mm, straight_length: 1 cm, outlet_diameter: 0.2 mm }
