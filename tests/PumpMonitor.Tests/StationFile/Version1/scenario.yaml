# As the first release reads it. Never edit this file: every later release must open it as it is.
version: 1
about: Everything goes wrong.
seed: 7
repeat_after: 2 min
steps:
  - { at: 0 s, over: 5 s, level: -3 m, temperature: 40 degC, noise: 2, say: It starts. }
  - { at: 10 s, pump: p2, valve: 10 %, strainer_blocked: 20 %, speed: 30 %, wear: 40 %, drag: 50 %, air: 60 %, burst: 70 %, backflow: 80 % }
  - { at: 20 s, npsh_margin: -0.5 m, valve: normal }
  - { at: 30 s, sensor: first, fault: open, offset: 0.1 bar }
  - { at: 31 s, sensor: dp, fault: shorted }
  - { at: 32 s, sensor: dp, fault: frozen }
  - { at: 33 s, sensor: dp, fault: none }
  - { at: 40 s, device: ads, fault: unplugged }
  - { at: 41 s, device: ads, fault: reset }
  - { at: 42 s, device: ads, fault: hung }
  - { at: 43 s, device: ads, fault: garbled }
  - { at: 44 s, device: ads, fault: none }
