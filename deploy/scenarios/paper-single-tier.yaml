# The paper's single-tier experiment at one radius. Each seed gives another network of about 50 stations.
version: 1
seed: 1
window: { width: 2500, height: 2500 }
catalog: { files: 6, zipf: 1 }
requests: 10000
tiers:
  - { name: cbs, density: 8, radius: 250, caches: [[f1, f2, f3], [f4, f5, f6]] }
