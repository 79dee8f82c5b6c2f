# The paper's random network with a larger catalog, for comparing ways to fill the caches.
version: 1
window: { width: 2500, height: 2500 }
catalog: { files: 1000, zipf: 0.8 }
requests: 10000
tiers:
  - { name: cbs, density: 8, radius: 250, draw: { files: 20, by: cooperative } }
