version: 1
about: The well's level sensor sticks, while the floats work on.
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 40 s, sensor: well, fault: stuck, say: "The level sensor sticks. The floats still switch the pumps." }
