import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inlineDocument, parseScenario } from '@faircell/model';
import { findServerBinary, startLocalServer, startReaper } from '@faircell/transport/local-server';

export const REPEATS = Number(process.env.BENCH_REPEATS ?? 3);

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const short = (value) => String(Number(value.toPrecision(3)));
export const casePath = (name) => `test/cases/${name}.json`;

/** One line of the table. A missed target makes the exit code 1. */
export function report(what, detail, value, target) {
  const met = target === undefined || (target.least ? value >= target.least : value <= target.most);
  const goal = target
    ? ` (${target.least ? `at least ${target.least}` : `at most ${target.most}`}: ${met ? 'met' : 'MISSED'})`
    : '';
  console.log(`  ${what}: ${detail} -> ${short(value)}${goal}`);
  if (!met) process.exitCode = 1;
}

export const scratch = mkdtempSync(join(tmpdir(), 'faircell-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
export const reaper = startReaper();

export async function withServer(work) {
  const server = await startLocalServer(await findServerBinary(console.error), { onSpawn: reaper.adopt });
  try {
    return await work({ servers: [`127.0.0.1:${server.port}`], token: server.token });
  } finally {
    await server.stop();
  }
}

export function node(...args) {
  return new Promise((resolve, reject) => {
    execFile(process.execPath, args, { maxBuffer: 2 ** 30 }, (error, stdout) =>
      error ? reject(error) : resolve(stdout),
    );
  });
}

/** The result of a converged `faircell run`, and its folder. */
export async function realRun(...args) {
  const out = join(mkdtempSync(join(scratch, 'run-')), 'out');
  const result = JSON.parse(await node('dist/faircell.js', 'run', ...args, '--json', '--out', out));
  return { ...result, out };
}

/** The paper's single-tier setting, in a window that holds about this many stations. */
function paperSetting({ stations = 50, radius = 250, seed = 1 }) {
  const side = 2500 * Math.sqrt(stations / 50);
  const tiers = [
    {
      name: 'cbs',
      density: 8,
      radius,
      caches: [
        ['f1', 'f2', 'f3'],
        ['f4', 'f5', 'f6'],
      ],
    },
  ];
  return {
    seed,
    window: { width: side, height: side },
    catalog: { files: 6, zipf: 1 },
    requests: 200 * stations,
    tiers,
  };
}

export const paperNetwork = (options) => parseScenario(inlineDocument(paperSetting(options), 'bench'));

/** The first seed whose Poisson count comes within 2% of the number asked for. */
export function networkOfAbout(stations) {
  for (let seed = 1; ; seed++) {
    const scenario = paperNetwork({ stations, seed });
    if (Math.abs(scenario.stations.length / stations - 1) <= 0.02) return scenario;
  }
}

export function paperFile(options) {
  const path = join(scratch, `paper-${options.stations}.json`);
  writeFileSync(path, JSON.stringify(paperSetting(options)));
  return path;
}

/** Resident memory, and the process's proportional share of it, in MB. Linux only. */
export function memoryOf(pid) {
  const text = readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8');
  const [rss, pss] = ['Rss', 'Pss'].map((name) => Number(new RegExp(`^${name}: +(\\d+)`, 'm').exec(text)[1]) / 1000);
  return { rss, pss };
}
