# Version 1 as it was released. Never change this file.
version: 1
station: { id: bench }
sensors:
  dp: { unit: kPa }
  q: { unit: l/s }
  inlet: { unit: kPag }
  outlet: { unit: kPag }
meters:
  plate: { type: orifice, pipe_diameter: 50 mm, throat_diameter: 25 mm, taps: corner, differential: dp }
  probe: { type: pitot, pipe_diameter: 100 mm, profile_factor: centreline, differential: dp }
pipes:
  run: { length: 4 m, diameter: 25 mm, roughness: 0.01 mm }
pumps:
  p1:
    suction: { pressure: inlet, diameter: 40 mm }
    discharge: { pressure: outlet, diameter: 25 mm, height: 0.2 m }
