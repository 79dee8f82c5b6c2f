# Adds Prometheus to the testbed, at http://127.0.0.1:9090. Paths count from the first Compose file.
#
#   docker compose -f docker-compose.yml -f deploy/prometheus.compose.yml up

services:
  prometheus:
    image: prom/prometheus:v3.5.0
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --storage.tsdb.retention.size=1GB
    cap_drop: [ALL]
    logging: { driver: json-file, options: { max-size: 5m, max-file: "2" } }
    ports: ["127.0.0.1:${FAIRCELL_PROMETHEUS_PORT:-9090}:9090"]
    volumes:
      - ./deploy/prometheus.yml:/etc/prometheus/prometheus.yml:ro,z
      - prometheus:/prometheus

volumes:
  prometheus: {}
