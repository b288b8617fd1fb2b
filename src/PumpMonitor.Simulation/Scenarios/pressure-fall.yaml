version: 1
about: A saturated vessel loses pressure while hotter water is still on its way to the pump.
repeat_after: 5 min
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 30 s, over: 1 min, source_pressure: 75 %, say: "The steam fails, and the pressure falls. Hotter water is still in the downcomer." }
  - { at: 150 s, over: 90 s, source_pressure: normal, say: "The steam returns." }
