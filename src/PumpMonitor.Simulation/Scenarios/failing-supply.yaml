version: 1
about: The pressure of the supply fails, and returns.
repeat_after: 10 min
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 80 s, over: 20 s, source_pressure: 30 %, say: "The pressure of the supply fails." }
  - { at: 5 min, over: 20 s, source_pressure: normal, say: "The supply returns." }
