import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '@nats-io/transport-node';
import { casePath, median, memoryOf, REPEATS, realRun, reaper, report, scratch, short, withServer } from './measure.ts';

function startNode(args, env = {}) {
  const child = spawn(process.execPath, args, {
    detached: true,
    env: { ...process.env, ...env },
    // A station of `run` stops when its input is closed.
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  reaper.adopt(child);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return { child, next: async () => JSON.parse((await lines.next()).value) };
}

const startBare = (options) => startNode(['node_modules/.bench/bare-station.cjs', JSON.stringify(options)]);

const linesOf = (log) =>
  readFileSync(log, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

const neighboursOf = (id, { links }) => links.filter(({ from }) => from === id).map(({ to }) => to);

/**
 * Repeats a real run's traffic: the same links and the same mean size of a message. Each station runs as many rounds as
 * its real twin, since the parts of a network stop at different times.
 */
function bareRoundMs(real, hub, fromRound) {
  const twins = real.stations;
  const size = Math.round(real.messages.bytes / real.messages.sent);
  return withServer(async (nats) => {
    const stations = new Map(
      twins.map(({ id, round }) => [
        id,
        startBare({ nats, id, neighbours: neighboursOf(id, real), size, rounds: round, fromRound }),
      ]),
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
    const ours = [];
    const bare = [];
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const real = await realRun(casePath(name));
      const linkCount = (id) => neighboursOf(id, real).length;
      const [hub] = real.stations.map(({ id }) => id).sort((a, b) => linkCount(b) - linkCount(a));
      const lines = linesOf(join(real.out, `logs/${hub}.log`));
      const first = lines.find(({ event, round }) => event === 'round' && round >= 10);
      const last = lines.findLast(({ event }) => event === 'settled');
      ours.push((last.atMs - first.atMs) / (last.round - first.round));
      bare.push(await bareRoundMs(real, hub, first.round));
    }
    report(name, `${short(median(ours))} ms a round, bare NATS ${short(median(bare))} ms`, median(ours) / median(bare));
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
  while (!existsSync(log) || !readFileSync(log, 'utf8').includes('"settled"')) {
    if (station.child.exitCode !== null) throw new Error(`the station exited with ${station.child.exitCode}`);
    await sleep(500);
  }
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
      const { child, next } = startBare({ nats, id: 'a', neighbours: [], rounds: 0 });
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
