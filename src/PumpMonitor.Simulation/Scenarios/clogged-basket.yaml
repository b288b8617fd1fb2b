version: 1
about: Leaves clog the basket before the pump.
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 1 min, over: 1 min, strainer_blocked: 80 %, say: "Leaves clog the basket. The vacuum rises, and the pressure at the filter falls." }
