version: 1
about: The first pump is blocked, and later cleared.
repeat_after: 15 min
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 30 s, over: 2 s, pump: first, valve: 0 %, say: "The first pump is blocked. It runs, and delivers nothing." }
  - { at: 9 min, pump: first, valve: normal, say: "The pump is cleared." }
