import { VERSION } from '@faircell/launcher';
import { GIVEN, PROJECT, WORK } from './layout.ts';
import { serviceNames } from './service-names.ts';

export interface ComposePlan {
  stations: string[];
  /** The build context, as the host names it. */
  context: string;
  /** Whether the host's paths count from the Compose file's folder. */
  isRelative: boolean;
  /** The user's files: where each is on the host, and where in the containers' working folder. */
  files: { source: string; target: string }[];
  /** The scenario in the containers, unless FAIRCELL_SCENARIO names another. */
  scenario: string;
  /** After `faircell coordinator` and the scenario. */
  coordinatorArguments: string[];
  /** Each variable that the coordinator reads, with its default or ''. */
  variables: Map<string, string>;
}

/** Text that neither YAML nor Compose's interpolation changes. */
function literal(text: string): string {
  const escaped = (character: string): string => `\\U${character.codePointAt(0)!.toString(16).padStart(8, '0')}`;
  return JSON.stringify(text.split('$').join('$$')).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, escaped);
}

/** Bare where YAML 1.1, which Compose 1.29 reads, takes it for text. */
function scalar(text: string): string {
  return /^(?!(y|n|yes|no|on|off|true|false|null)$)([a-z]|\.\/)[\w./-]*$/i.test(text) ? text : literal(text);
}

function lines(indent: number, texts: readonly string[]): string {
  return texts.join(`\n${' '.repeat(indent)}`);
}

/** The image has no curl or wget. */
function healthCheck(port: number): string {
  const script = `http.get('http://127.0.0.1:${port}/healthz', (reply) => process.exit(Number(reply.statusCode !== 200)))`;
  return lines(6, [`test: [CMD, node, -e, "${script}"]`, 'interval: 10s', 'timeout: 10s', 'start_period: 1m']);
}

const DASHBOARD_PORT = `\${FAIRCELL_DASHBOARD:-8080}`;

export const FIRST_WORDS = '# Written by `faircell compose`.';

/** It keeps to what both Compose 1.29 and current Compose read. */
export function composeFile(plan: ComposePlan): string {
  const variable = (name: string): string => `${name}: "\${${name}:-${plan.variables.get(name)}}"`;
  // The propagation is the default. Without it, Compose 2 joins the paths with colons, which a path may hold itself.
  const mounts = plan.files.map(
    ({ source, target }) =>
      `- { type: bind, source: ${scalar(source)}, target: ${GIVEN}/${target}, read_only: true, bind: { propagation: rprivate } }`,
  );
  const stations = [...serviceNames(plan.stations)].map(
    ([id, name]) =>
      `${scalar(name)}: { <<: *station, command: [station, ${id.startsWith('-') ? '"--", ' : ''}${scalar(id)}] }`,
  );
  const scenario = `"\${FAIRCELL_SCENARIO:-${plan.scenario}}"`;
  return `${FIRST_WORDS}${plan.isRelative ? ' Its paths are relative, so keep it in this folder.' : ''}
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
  image: faircell:${VERSION}
  pull_policy: never
  cap_drop: [ALL]
  depends_on:
    setup: { condition: service_completed_successfully }
    nats: { condition: service_healthy }

x-station: &station
  <<: *faircell
  volumes: &folders
    - work:${WORK}
    # The z lets containers write there under SELinux.
    - ./runs:${WORK}/runs:z
  environment:
    NATS_URL: nats://nats:4222
    FAIRCELL_RUNS: runs
    ${variable('FAIRCELL_ALGORITHM')}

services:
  # Builds the image, copies the input files, opens ./runs to the other services, and ends. Only this runs as root.
  setup:
    <<: *common
    image: faircell:${VERSION}
    pull_policy: build
    build: { context: ${scalar(plan.context)}, dockerfile: deploy/Dockerfile }
    user: "0:0"
    network_mode: none
    # Under SELinux it could otherwise read your files only if they were relabelled.
    security_opt: ["label=disable"]
    entrypoint: [node, /opt/faircell/dist/compose-setup.js]
    environment:
      FAIRCELL_SCENARIO: ${scenario}
      ${lines(6, ['FAIRCELL_EVENTS', 'FAIRCELL_ALGORITHM'].map(variable))}
    volumes:
      - work:${WORK}
      - ./runs:${WORK}/runs:z
      - .:${PROJECT}:ro
      ${lines(6, mounts)}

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
    command: [coordinator, ${[scenario, ...plan.coordinatorArguments.map(scalar)].join(', ')}]
    volumes: *folders
    environment:
      NATS_URL: nats://nats:4222
      FAIRCELL_RUNS: runs
      FAIRCELL_METRICS_HOST: 0.0.0.0
      FAIRCELL_METRICS_PORT: "9464"
      ${lines(6, [...plan.variables.keys()].map(variable))}
    healthcheck:
      ${healthCheck(9464)}

  dashboard:
    <<: *faircell
    command: [dashboard, "--port=8080", "--host=0.0.0.0", "--published=http://127.0.0.1:${DASHBOARD_PORT}"]
    environment:
      NATS_URL: nats://nats:4222
    ports: ["127.0.0.1:${DASHBOARD_PORT}:8080"]
    healthcheck:
      ${healthCheck(8080)}

  ${lines(2, stations)}

volumes:
  work: {}
`;
}
