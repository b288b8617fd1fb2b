# Version 1 as it was released. Never change this file.
version: 1
experiment: friction
station: station.yaml
pipe: run
flow: scale
differential: dp
typed:
  scale: { type: weight, unit: lb, accuracy: 50 g, time_accuracy: 1 % }
tolerances: { diameter: 0.1 mm, length: 5 mm }
