version: 1
about: The first pump trips, and the others do its work.
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 80 s, pump: first, speed: 0 %, say: "The first pump trips." }
