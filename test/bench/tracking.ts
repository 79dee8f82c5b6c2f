import { mkdtempSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseEvents } from '@faircell/faults';
import { inlineDocument, loadScenario, scenarioAtTime } from '@faircell/model';
import { applySettings, DEFAULT_SETTINGS, saveResult } from '@faircell/runs';
import { simulate } from '@faircell/simulator';
import { casePath, median, REPEATS, report, scratch, short } from './measure.ts';

const LOSS_AND_DELAY = [
  { kind: 'loss', rate: '30%' },
  { kind: 'delay', delay: '10ms' },
];
const MOST_MISPLACED = { dqa: 0.3, admm: 0.3, momentum: 0.2 };

const rushHour = () => loadScenario(casePath('rush-hour'));

async function timed(scenario, settings, written = []) {
  const events = parseEvents(inlineDocument(written, 'bench'), scenario);
  const before = process.cpuUsage();
  const ended = await simulate({ scenario, events, settings: { ...DEFAULT_SETTINGS, paceMs: 100, ...settings } });
  const { user, system } = process.cpuUsage(before);
  return { ...ended, seconds: (user + system) / 1e6 };
}

async function misplaced() {
  for (const [algorithm, most] of Object.entries(MOST_MISPLACED)) {
    const settings = applySettings({ ...DEFAULT_SETTINGS, paceMs: 100 }, { algorithm });
    for (const events of [[], LOSS_AND_DELAY]) {
      const { result } = await timed(rushHour(), settings, events);
      if (!result.converged) throw new Error(result.message);
      const { misplaced, baselines } = result.tracking;
      const what = `${algorithm}, ${events.length > 0 ? '30% loss and 10 ms delay' : 'no faults'}`;
      const detail = `mean misplaced in %, where an even split has ${short(100 * baselines.even.misplaced.mean)}`;
      report(what, detail, 100 * misplaced.mean, { most: events.length > 0 ? 0.5 : most });
    }
  }
}

/** A tolerance that cannot be met keeps the still stations at work for as many rounds. */
async function time() {
  const moving = rushHour();
  const { rounds } = (await timed(moving, {})).result;
  const still = () => timed(scenarioAtTime(moving, 30_000), { tolerance: 1e-300, maxRounds: rounds });
  const warmUp = await still();
  if (warmUp.result.rounds !== rounds) throw new Error(warmUp.result.message);
  const pairs = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) pairs.push([await timed(moving, {}), await still()]);
  const [movingSeconds, stillSeconds] = [0, 1].map((side) => median(pairs.map((pair) => pair[side].seconds)));
  const detail = `${short(movingSeconds)} and ${short(stillSeconds)} s of CPU for ${rounds} rounds`;
  report('moving against still demand', detail, movingSeconds / stillSeconds, { most: 2 });
}

async function size() {
  const sizes = [];
  for (const speed of [1, 0.1]) {
    let memoryBytes = 0;
    const watch = ({ director }) => {
      memoryBytes = Math.max(memoryBytes, JSON.stringify(director.observer.memory()).length);
    };
    const settings = { ...DEFAULT_SETTINGS, paceMs: 100, speed };
    const ended = await simulate({ scenario: rushHour(), events: [], settings }, { watch });
    const folder = mkdtempSync(join(scratch, 'tracking-'));
    saveResult(folder, ended.result, ended);
    const folderBytes = readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
    sizes.push({ 'measures in memory, as JSON': memoryBytes, 'result and CSV files': folderBytes });
  }
  for (const [what, bytes] of Object.entries(sizes[1])) {
    const detail = `${short(bytes / 1e6)} and ${short(sizes[0][what] / 1e6)} MB`;
    report(`${what}, a run ten times as long`, detail, bytes / sizes[0][what], { most: 2 });
  }
}

/** What moving demand costs users, and what measuring that costs. */
export async function tracking() {
  await misplaced();
  await time();
  await size();
}
