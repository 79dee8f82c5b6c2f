# What the optional Prometheus service scrapes. A run takes seconds, so it looks often.
global:
  scrape_interval: 2s

scrape_configs:
  - job_name: faircell
    static_configs:
      - targets: ["coordinator:9464"]
