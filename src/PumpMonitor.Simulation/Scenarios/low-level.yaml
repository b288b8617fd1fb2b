version: 1
about: The source's level falls until the pump is close to cavitating.
repeat_after: 5 min
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 30 s, over: 1 min, npsh_margin: 0.3 m, say: "The level falls." }
  - { at: 3 min, over: 30 s, level: normal, say: "The level recovers." }
