import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { Director } from '@faircell/coordinator';
import { methodNamed } from '@faircell/methods';
import { loadScenario } from '@faircell/model';
import { DEFAULT_SETTINGS } from '@faircell/runs';
import { Station } from '@faircell/station';
import { encodeMessage } from '@faircell/wire';
import { connect } from 'nats';
import { casePath, median, memoryOf, REPEATS, realRun, reaper, report, scratch, short, withServer } from './measure.ts';

function startNode(args, env = {}) {
  const child = spawn(process.execPath, args, {
    detached: true,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  reaper.adopt(child);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return { child, next: async () => JSON.parse((await lines.next()).value) };
}

const startBare = (options) => startNode(['node_modules/.bench/bare-station.cjs', JSON.stringify(options)]);

/** For each station, its neighbours and the size of a real round's message to each. */
function messageSizes(path) {
  const { assignments: seeds } = new Director(
    { scenario: loadScenario(path), events: [], settings: DEFAULT_SETTINGS },
    { attempt: Date.now(), signalled: false },
  );
  const sizes = new Map(seeds.map(({ topology }) => [topology.id, new Map()]));
  const inFlight = [];
  const send = (to, message) => {
    sizes.get(message.from).set(to, encodeMessage(message).length);
    inFlight.push([to, message]);
  };
  const stations = new Map(
    seeds.map((seed) => [seed.topology.id, new Station(seed, methodNamed('dqa'), { send, tell() {} }, 0.1)]),
  );
  for (let nowMs = 0.1; nowMs < 30; nowMs++) {
    for (const [to, message] of inFlight.splice(0)) stations.get(to).receive(message, nowMs);
    for (const station of stations.values()) station.tick(nowMs);
  }
  return sizes;
}

const linesOf = (log) =>
  readFileSync(log, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Each station runs as many rounds as its real twin, since the parts of a network stop at different times. */
function bareRoundMs(sizes, twins, hub, fromRound) {
  return withServer(async (nats) => {
    const stations = new Map(
      twins.map(({ id, round }) => [id, startBare({ nats, id, links: [...sizes.get(id)], rounds: round, fromRound })]),
    );
    await Promise.all([...stations.values()].map(({ next }) => next()));
    const starter = await connect(nats);
    starter.publish('start');
    const { firstAtMs, lastAtMs } = await stations.get(hub).next();
    await starter.close();
    for (const { child } of stations.values()) child.kill('SIGKILL');
    return (lastAtMs - firstAtMs) / (twins.find(({ id }) => id === hub).round - fromRound);
  });
}

/** At the station with the most links, from about round 10, as starting up has a line of its own. */
export async function roundTime() {
  for (const name of ['paper-250m', 'paper-500m']) {
    const sizes = messageSizes(casePath(name));
    const [[hub]] = [...sizes].sort(([, a], [, b]) => b.size - a.size);
    const ours = [];
    const bare = [];
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const { out, stations } = await realRun(casePath(name));
      const lines = linesOf(join(out, `logs/${hub}.log`));
      const first = lines.find(({ event, round }) => event === 'round' && round >= 10);
      const last = lines.findLast(({ event }) => event === 'settled');
      ours.push((last.atMs - first.atMs) / (last.round - first.round));
      bare.push(await bareRoundMs(sizes, stations, hub, first.round));
    }
    report(
      `${sizes.size} processes`,
      `${short(median(ours))} ms a round, bare NATS ${short(median(bare))} ms`,
      median(ours) / median(bare),
      { most: 1.3 },
    );
  }
}

/** A station that is started into a waiting testbed, as `run` starts it. */
async function startOnce(nats, name) {
  const runs = mkdtempSync(join(scratch, 'start-'));
  const env = { NATS_URL: `nats://${nats.token}@${nats.servers[0]}`, FAIRCELL_RUNS: runs, FAIRCELL_NAME: name };
  const others = [
    startNode(['dist/faircell.js', 'coordinator', casePath('two-stations')], env),
    startNode(['dist/faircell.js', 'station', 'b'], env),
  ];
  await sleep(2000);
  const startedAtMs = Date.now();
  const station = startNode(['dist/station.cjs', 'station', 'a'], {
    FAIRCELL_CHILD: JSON.stringify({ nats, name, runs }),
  });
  const log = join(runs, 'latest/logs/a.log');
  do await sleep(500);
  while (!existsSync(log) || !readFileSync(log, 'utf8').includes('"settled"'));
  const firstRound = linesOf(log).find(({ event }) => event === 'round');
  const memory = memoryOf(station.child.pid);
  for (const { child } of [station, ...others]) child.kill('SIGKILL');
  return { ms: firstRound.time - startedAtMs, ...memory };
}

export function startUp() {
  return withServer(async (nats) => {
    const ours = [];
    const bare = [];
    for (let repeat = 0; repeat < 7; repeat++) {
      ours.push(await startOnce(nats, `start-${repeat}`));
      await sleep(200);
      const startedAtMs = Date.now();
      const { child, next } = startBare({ nats, id: 'a', links: [], rounds: 0 });
      bare.push({ ms: (await next()).readyAtMs - startedAtMs, ...memoryOf(child.pid) });
      child.kill('SIGKILL');
    }
    for (const [what, key, unit] of [
      ['start to first round', 'ms', 'ms'],
      ['resident memory', 'rss', 'MB'],
    ]) {
      const [mine, theirs] = [ours, bare].map((runs) => median(runs.map((run) => run[key])));
      report(what, `${short(mine)} ${unit}, bare ${short(theirs)} ${unit}`, mine / theirs, { most: 1.5 });
    }
  });
}
