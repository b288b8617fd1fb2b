# Version 1 as it was released. Never change this file.
version: 1
experiment: traverse
station: station.yaml
meter: probe
rule: equal_area
points_per_radius: 8
tolerances: { pipe_diameter: 0.5 mm, coefficient: 0.01 }
