# The paper's two-tier experiment, with two small stations per large one.
version: 1
seed: 1
window: { width: 2500, height: 2500 }
catalog: { files: 6, zipf: 1 }
requests: 10000
tiers:
  - { name: large, density: 8, radius: 187.5, cache: [f1, f2] }
  - { name: small, density: 16, radius: 62.5, caches: [[f1], [f2]] }
