version: 1
about: Every pump loses its supply.
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 80 s, speed: 0 %, say: "The breaker trips, and no pump can start." }
