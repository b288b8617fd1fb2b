version: 1
about: The pressure tank loses most of its air.
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 70 s, over: 10 s, waterlogged: 85 %, draw: 30 %, say: "The tank has lost most of its air, and a tap is open." }
