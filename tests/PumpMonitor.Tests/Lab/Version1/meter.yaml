# Version 1 as it was released. Never change this file.
version: 1
experiment: meter
station: station.yaml
title: Plate 3
operator: Group B
notes: Bled first.
averaging: 8 s
settling: 1 min
units: [gpm, ft, in, psi, hp]
decimal_mark: comma
meter: plate
flow: tank
compare_with: d_d2
typed:
  dp: { type: manometer, gauge_density: 13546 kg/m3, angle: 30 deg, unit: cm, accuracy: 1 mm }
  tank: { type: volume, unit: m3, accuracy: 0.1 l, time_accuracy: 0.2 s }
tolerances: { pipe_diameter: 0.2 mm, throat_diameter: 1 % }
