import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, node, paperFile, REPEATS, realRun, report, scratch, short } from './measure.ts';

async function simulateOnce(stations) {
  const run = JSON.parse(await node('node_modules/.bench/simulate-once.cjs', String(stations)));
  if (!run.converged) throw new Error(`${stations} stations did not converge`);
  return run;
}

export async function simulation() {
  const pairs = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) pairs.push([await simulateOnce(500), await simulateOnce(5000)]);
  const [small, large] = [0, 1].map((side) =>
    Object.fromEntries(
      ['stations', 'roundMs', 'peakMb'].map((key) => [key, median(pairs.map((pair) => pair[side][key]))]),
    ),
  );
  const what = `${large.stations} against ${small.stations} stations`;
  report(what, `${short(large.roundMs)} and ${short(small.roundMs)} ms a round`, large.roundMs / small.roundMs, {
    most: 13,
  });
  report(what, `${short(large.peakMb)} and ${short(small.peakMb)} MB`, large.peakMb / small.peakMb, { most: 13 });
}

export async function size() {
  for (const [stations, each] of [
    [230, 1],
    [2000, 1000],
  ]) {
    const run = await realRun(paperFile({ stations }), '--stations-per-process', String(each));
    const processes = new Set(run.stations.map(({ pid }) => pid)).size;
    const detail = `converged in ${run.rounds} rounds with ${run.messages.sent} messages; seconds`;
    report(`run, ${run.stations.length} stations in ${processes} processes`, detail, run.timeMs / 1000);
  }
  const probe = join(scratch, 'peak.cjs');
  writeFileSync(
    probe,
    "process.on('exit', () => require('node:fs').writeFileSync(__filename + '.kB', String(process.resourceUsage().maxRSS)));",
  );
  const args = ['simulate', paperFile({ stations: 10_200 }), '--json', '--out', join(scratch, 'large')];
  const { stations, rounds } = JSON.parse(await node('--require', probe, 'dist/faircell.js', ...args));
  report(
    `simulate, ${stations.length} stations`,
    `converged in ${rounds} rounds; MB`,
    Number(readFileSync(`${probe}.kB`, 'utf8')) / 1000,
    { most: 2000 },
  );
}
