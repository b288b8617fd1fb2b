# It gives every value a number and every alarm a known state at some time.
version: 1
about: A wet well fills and is drawn down, and then one thing after another goes wrong.
steps:
  - { at: 0 s, level: -2.5 m, speed: 0 % }
  - { at: 1 s, over: 69 s, level: -1.8 m }
  - { at: 70 s, speed: normal }
  - { at: 71 s, over: 79 s, level: -2.1 m }
  - { at: 150 s, level: -6.1 m }
  - { at: 160 s, level: -2 m, valve: 10 % }
  - { at: 185 s, valve: 20 % }
  - { at: 200 s, valve: 0 % }
  - { at: 240 s, valve: normal, air: 100 % }
  - { at: 260 s, air: normal }
  - { at: 280 s, sensor: sensor6, offset: -2900 rpm }
  - { at: 295 s, sensor: sensor6, offset: 0 rpm }
  - { at: 300 s, sensor: sensor6, offset: -2900 rpm }
  - { at: 300 s, valve: 0 % }
  - { at: 315 s, sensor: sensor6, offset: 0 rpm }
  - { at: 315 s, valve: normal }
  - { at: 320 s, sensor: sensor1, fault: open }
