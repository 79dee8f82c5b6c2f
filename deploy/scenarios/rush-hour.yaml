# A rush hour in one minute: a crowd gathers in the west of the town, crosses the centre, and breaks up in the east.
version: 1
window: { width: 1600, height: 1100 }
catalog: { files: 6, zipf: 1 }
requests: 6000
hotspots:
  - { x: 400, y: 520, radius: 180, share: 10% }
frames:
  - { at: 15s, requests: 12000, hotspots: [{ x: 520, y: 560, radius: 180, share: 45% }] }
  - { at: 30s, requests: 16000, hotspots: [{ x: 790, y: 640, radius: 180, share: 55% }] }
  - { at: 45s, requests: 13000, hotspots: [{ x: 1100, y: 560, radius: 180, share: 45% }] }
  - { at: 60s, requests: 7000, hotspots: [{ x: 1250, y: 560, radius: 180, share: 10% }] }
stations:
  - { id: cbs-01, tier: macro, x: 380, y: 740, radius: 340, cache: [f1, f2, f3], capacity: 1400 }
  - { id: cbs-02, tier: macro, x: 790, y: 580, radius: 340, cache: [f1, f2, f4], capacity: 1400 }
  - { id: cbs-03, tier: macro, x: 1220, y: 730, radius: 340, cache: [f1, f3, f5], capacity: 1400 }
  - { id: cbs-04, tier: macro, x: 1080, y: 350, radius: 330, cache: [f1, f2, f6], capacity: 1400 }
  - { id: cbs-05, tier: small, x: 260, y: 440, radius: 230, cache: [f1, f2], capacity: 1400 }
  - { id: cbs-06, tier: small, x: 520, y: 330, radius: 240, cache: [f1, f3], capacity: 1400 }
  - { id: cbs-07, tier: small, x: 560, y: 640, radius: 210, cache: [f1, f4], capacity: 1400 }
  - { id: cbs-08, tier: small, x: 700, y: 850, radius: 230, cache: [f1, f2], capacity: 1400 }
  - { id: cbs-09, tier: small, x: 990, y: 780, radius: 230, cache: [f1, f2], capacity: 1400 }
  - { id: cbs-10, tier: small, x: 780, y: 280, radius: 230, cache: [f1, f2], capacity: 1400 }
  - { id: cbs-11, tier: small, x: 1010, y: 520, radius: 210, cache: [f1, f3], capacity: 1400 }
  - { id: cbs-12, tier: small, x: 1320, y: 480, radius: 240, cache: [f1, f2], capacity: 1400 }
