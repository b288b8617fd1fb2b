version: 1
about: A small leak never stops. That takes hours to tell.
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 70 s, draw: 4 %, say: "A small leak begins." }
