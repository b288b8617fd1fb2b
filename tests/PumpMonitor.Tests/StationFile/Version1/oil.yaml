# As the first release reads it. Never edit this file: every later release must open it as it is.
version: 1
station: { id: oil }
fluid:
  kind: custom
  temperature: 40 degC
  table:
    - { temperature: 20 degC, density: 875 kg/m3, viscosity: 86 cSt, vapour_pressure: 1 Pa }
    - { temperature: 40 degC, density: 860 kg/m3, viscosity: 30 cSt, vapour_pressure: 5 Pa }
