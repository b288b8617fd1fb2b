version: 1
about: Cavitation, a throttled valve, a broken wire, a clogging strainer and a stop, in turn.
repeat_after: 190 s
steps:
  - { at: 0 s, say: "The pump runs normally." }
  - { at: 8 s, over: 6 s, npsh_margin: 0.5 m, say: "The suction level falls." }
  - { at: 17 s, over: 3 s, npsh_margin: -0.4 m, say: "The level falls further, and the pump cavitates." }
  - { at: 30 s, over: 4 s, level: normal, say: "The level recovers. Alarms clear 10 s after their cause has gone." }
  - { at: 50 s, over: 4 s, valve: 5 %, say: "The discharge valve is almost closed." }
  - { at: 64 s, over: 4 s, valve: normal, say: "The valve is open again." }
  - { at: 82 s, sensor: first, fault: open, say: "A sensor's wire breaks. Only what depends on it is lost." }
  - { at: 92 s, sensor: first, fault: none, say: "The wire is fixed." }
  - { at: 108 s, over: 12 s, strainer_blocked: 85 %, temperature: 65 degC, say: "The strainer clogs and the water warms." }
  - { at: 132 s, over: 3 s, strainer_blocked: normal, temperature: normal, say: "The strainer is cleaned." }
  - { at: 150 s, over: 3 s, speed: 85 %, say: "The drive slows to 85 %." }
  - { at: 162 s, over: 1 s, speed: 0 %, say: "The pump stops." }
  - { at: 172 s, over: 2 s, speed: normal, say: "The pump starts." }
