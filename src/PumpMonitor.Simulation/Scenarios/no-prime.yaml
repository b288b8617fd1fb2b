version: 1
about: The pump is stopped, and at its next start it cannot prime.
repeat_after: 14 min
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 55 s, speed: 0 %, say: "The pump is stopped, and the lid of its basket is left loose." }
  - { at: 65 s, speed: normal, air: 100 %, say: "The pump starts, and cannot prime." }
  - { at: 5 min, over: 10 s, air: normal, say: "The lid is tightened, and the pump primes." }
