# Written by `faircell compose`. Its paths are relative, so keep it in this folder.
# Set the FAIRCELL_ variables in a file named .env beside it, or in one that you name with --env-file.
#
#   docker compose up
#   docker compose exec coordinator faircell status
#   docker compose exec coordinator faircell fault --loss 30%

x-common: &common
  init: true
  logging: { driver: json-file, options: { max-size: 5m, max-file: "2" } }

x-faircell: &faircell
  <<: *common
  image: faircell:0.1.0
  pull_policy: never
  cap_drop: [ALL]
  depends_on:
    setup: { condition: service_completed_successfully }
    nats: { condition: service_healthy }

x-station: &station
  <<: *faircell
  volumes: &folders
    - work:/work
    # The z lets containers write there under SELinux.
    - ./runs:/work/runs:z
  environment:
    NATS_URL: nats://nats:4222
    FAIRCELL_RUNS: runs
    FAIRCELL_ALGORITHM: "${FAIRCELL_ALGORITHM:-}"

services:
  # Builds the image, copies the input files, opens ./runs to the other services, and ends. Only this runs as root.
  setup:
    <<: *common
    image: faircell:0.1.0
    pull_policy: build
    build: { context: ".", dockerfile: deploy/Dockerfile }
    user: "0:0"
    network_mode: none
    # Under SELinux it could otherwise read your files only if they were relabelled.
    security_opt: ["label=disable"]
    entrypoint: [node, /opt/faircell/dist/compose-setup.js]
    environment:
      FAIRCELL_SCENARIO: "${FAIRCELL_SCENARIO:-scenario/testbed.yaml}"
      FAIRCELL_EVENTS: "${FAIRCELL_EVENTS:-}"
      FAIRCELL_ALGORITHM: "${FAIRCELL_ALGORITHM:-}"
    volumes:
      - work:/work
      - ./runs:/work/runs:z
      - .:/host/project:ro
      - { type: bind, source: ./deploy/scenarios/testbed.yaml, target: /host/given/scenario/testbed.yaml, read_only: true, bind: { propagation: rprivate } }

  nats:
    <<: *common
    image: nats:2.12-alpine
    user: "65534:65534"
    cap_drop: [ALL]
    command: ["--http_port", "8222"]
    healthcheck:
      # Without -Y off, BusyBox sends this to a configured proxy, whatever no_proxy says.
      test: [CMD, wget, -Y, "off", -q, -O, /dev/null, "http://127.0.0.1:8222/healthz"]
      interval: 2s
      timeout: 10s
      retries: 15

  coordinator:
    <<: *faircell
    command: [coordinator, "${FAIRCELL_SCENARIO:-scenario/testbed.yaml}"]
    volumes: *folders
    environment:
      NATS_URL: nats://nats:4222
      FAIRCELL_RUNS: runs
      FAIRCELL_METRICS_HOST: 0.0.0.0
      FAIRCELL_METRICS_PORT: "9464"
      FAIRCELL_LOSS: "${FAIRCELL_LOSS:-}"
      FAIRCELL_BURST: "${FAIRCELL_BURST:-}"
      FAIRCELL_DELAY: "${FAIRCELL_DELAY:-}"
      FAIRCELL_JITTER: "${FAIRCELL_JITTER:-}"
      FAIRCELL_DISTRIBUTION: "${FAIRCELL_DISTRIBUTION:-}"
      FAIRCELL_REORDER: "${FAIRCELL_REORDER:-}"
      FAIRCELL_DUPLICATE: "${FAIRCELL_DUPLICATE:-}"
      FAIRCELL_CORRUPT: "${FAIRCELL_CORRUPT:-}"
      FAIRCELL_RATE_LIMIT: "${FAIRCELL_RATE_LIMIT:-}"
      FAIRCELL_EVENTS: "${FAIRCELL_EVENTS:-}"
      FAIRCELL_ALGORITHM: "${FAIRCELL_ALGORITHM:-}"
      FAIRCELL_ON_LOSS: "${FAIRCELL_ON_LOSS:-}"
      FAIRCELL_RHO: "${FAIRCELL_RHO:-}"
      FAIRCELL_ALPHA: "${FAIRCELL_ALPHA:-}"
      FAIRCELL_EPSILON: "${FAIRCELL_EPSILON:-}"
      FAIRCELL_SEED: "${FAIRCELL_SEED:-}"
      FAIRCELL_TOLERANCE: "${FAIRCELL_TOLERANCE:-}"
      FAIRCELL_TIMEOUT: "${FAIRCELL_TIMEOUT:-}"
      FAIRCELL_MAX_ROUNDS: "${FAIRCELL_MAX_ROUNDS:-}"
      FAIRCELL_PACE: "${FAIRCELL_PACE:-150ms}"
      FAIRCELL_SPEED: "${FAIRCELL_SPEED:-}"
      FAIRCELL_DEAD_AFTER: "${FAIRCELL_DEAD_AFTER:-}"
      FAIRCELL_LOG_LEVEL: "${FAIRCELL_LOG_LEVEL:-}"
      FAIRCELL_PARAM: "${FAIRCELL_PARAM:-}"
    healthcheck:
      test: [CMD, node, -e, "http.get('http://127.0.0.1:9464/healthz', (reply) => process.exit(Number(reply.statusCode !== 200)))"]
      interval: 10s
      timeout: 10s
      start_period: 1m

  dashboard:
    <<: *faircell
    command: [dashboard, "--port=8080", "--host=0.0.0.0", "--published=http://127.0.0.1:${FAIRCELL_DASHBOARD:-8080}"]
    environment:
      NATS_URL: nats://nats:4222
    ports: ["127.0.0.1:${FAIRCELL_DASHBOARD:-8080}:8080"]
    healthcheck:
      test: [CMD, node, -e, "http.get('http://127.0.0.1:8080/healthz', (reply) => process.exit(Number(reply.statusCode !== 200)))"]
      interval: 10s
      timeout: 10s
      start_period: 1m

  cbs-01: { <<: *station, command: [station, cbs-01] }
  cbs-02: { <<: *station, command: [station, cbs-02] }
  cbs-03: { <<: *station, command: [station, cbs-03] }
  cbs-04: { <<: *station, command: [station, cbs-04] }
  cbs-05: { <<: *station, command: [station, cbs-05] }
  cbs-06: { <<: *station, command: [station, cbs-06] }
  cbs-07: { <<: *station, command: [station, cbs-07] }
  cbs-08: { <<: *station, command: [station, cbs-08] }
  cbs-09: { <<: *station, command: [station, cbs-09] }
  cbs-10: { <<: *station, command: [station, cbs-10] }
  cbs-11: { <<: *station, command: [station, cbs-11] }
  cbs-12: { <<: *station, command: [station, cbs-12] }

volumes:
  work: {}
