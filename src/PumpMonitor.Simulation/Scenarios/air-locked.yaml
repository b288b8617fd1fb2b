version: 1
about: The first pump is locked with air.
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 100 s, over: 3 s, pump: first, air: 100 %, say: "The first pump is locked with air. It turns, and delivers nothing." }
