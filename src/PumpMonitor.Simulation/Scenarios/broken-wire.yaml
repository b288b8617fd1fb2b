version: 1
about: The first sensor's wire breaks, and is fixed.
repeat_after: 45 s
steps:
  - { at: 0 s, say: "Every sensor works." }
  - { at: 8 s, sensor: first, fault: open, say: "A sensor's wire breaks. Only what depends on it is lost." }
  - { at: 20 s, sensor: first, fault: none, say: "The wire is fixed." }
