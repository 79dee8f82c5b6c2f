# The default scenario and the Compose testbed: a town with four macro stations, eight small ones and a busy centre.
version: 1
window: { width: 1600, height: 1100 }
catalog: { files: 6, zipf: 1 }
requests: 10000
hotspots:
  - { x: 760, y: 560, radius: 220, share: 25% }
stations:
  - { id: cbs-01, tier: macro, x: 380, y: 740, radius: 340, cache: [f1, f2, f3] }
  - { id: cbs-02, tier: macro, x: 790, y: 580, radius: 340, cache: [f1, f2, f4] }
  - { id: cbs-03, tier: macro, x: 1220, y: 730, radius: 340, cache: [f1, f3, f5] }
  - { id: cbs-04, tier: macro, x: 1080, y: 350, radius: 330, cache: [f1, f2, f6] }
  - { id: cbs-05, tier: small, x: 260, y: 440, radius: 230, cache: [f1, f2] }
  - { id: cbs-06, tier: small, x: 520, y: 330, radius: 240, cache: [f1, f3] }
  - { id: cbs-07, tier: small, x: 560, y: 640, radius: 210, cache: [f1, f4] }
  - { id: cbs-08, tier: small, x: 700, y: 850, radius: 230, cache: [f1, f2] }
  - { id: cbs-09, tier: small, x: 990, y: 780, radius: 230, cache: [f1, f2] }
  - { id: cbs-10, tier: small, x: 780, y: 280, radius: 230, cache: [f1, f2] }
  - { id: cbs-11, tier: small, x: 1010, y: 520, radius: 210, cache: [f1, f3] }
  - { id: cbs-12, tier: small, x: 1320, y: 480, radius: 240, cache: [f1, f2] }
