# As the first release reads it. Never edit this file: every later release must open it as it is.
version: 1
station: { id: brine }
fluid: { kind: custom, density: 1200 kg/m3, viscosity: 2 cP, vapour_pressure: 1.8 kPa }
