version: 1
about: The filter after the pump clogs.
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 1 min, over: 1 min, valve: 15 %, say: "The filter clogs. Its pressure rises, and the flow falls." }
