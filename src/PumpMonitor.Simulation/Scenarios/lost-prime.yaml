version: 1
about: The pump loses its prime, and is primed again.
repeat_after: 60 s
steps:
  - { at: 0 s, say: "The pump runs normally." }
  - { at: 12 s, over: 2 s, air: 100 %, say: "The pump draws air and loses its prime." }
  - { at: 35 s, over: 2 s, air: normal, say: "It is primed again." }
