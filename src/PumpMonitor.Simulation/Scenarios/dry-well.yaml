version: 1
about: The well runs dry while the garden is watered, and recovers.
repeat_after: 12 min
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 70 s, draw: 50 %, say: "A sprinkler is turned on." }
  - { at: 100 s, over: 5 s, air: 100 %, say: "The well runs dry, and the pump draws air." }
  - { at: 6 min, over: 5 s, air: normal, draw: normal, say: "The sprinkler is turned off, and the well recovers." }
