# Small enough to follow by hand: a takes 20 of the shared 60, and both end at 50.
version: 1
stations:
  - { id: a, cache: [f1] }
  - { id: b, cache: [f1] }
regions:
  - { coveredBy: [a], demand: { f1: 30 } }
  - { coveredBy: [a, b], demand: { f1: 60 } }
  - { coveredBy: [b], demand: { f1: 10 } }
