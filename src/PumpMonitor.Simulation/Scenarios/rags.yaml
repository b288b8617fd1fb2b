version: 1
about: Rags gather in the first pump.
steps:
  - { at: 0 s, say: "Everything runs normally." }
  - { at: 80 s, over: 1 min, pump: first, rags: 55 %, drag: 15 %, say: "Rags gather in the first pump. It takes longer, and draws more." }
