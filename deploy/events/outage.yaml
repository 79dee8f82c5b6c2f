# Four events for the bundled scenario: faircell simulate --events deploy/events/outage.yaml
- { kind: loss, rate: 30%, from: cbs-01, to: cbs-02, at: 1s, for: 5s }
- { kind: partition, stations: [cbs-05, cbs-06], oneWay: true, for: 6s }
- { kind: crash, station: cbs-03, at: 200ms, for: 10s }
- { kind: demand, region: 1, file: f1, value: 800, at: 12s }
