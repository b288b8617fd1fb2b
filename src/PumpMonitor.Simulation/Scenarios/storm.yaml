version: 1
about: A storm brings more than the pumps can lift.
repeat_after: 30 min
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 80 s, over: 1 min, inflow: 900 %, say: "A storm brings nine times the usual inflow." }
  - { at: 7 min, over: 2 min, inflow: normal, say: "The storm passes." }
