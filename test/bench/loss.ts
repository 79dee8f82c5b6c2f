import { parseEvents } from '@faircell/faults';
import { inlineDocument, loadScenario } from '@faircell/model';
import { DEFAULT_SETTINGS } from '@faircell/runs';
import { simulate } from '@faircell/simulator';
import { casePath, median, REPEATS, realRun, report, short } from './measure.ts';

async function simulated(name, algorithm, loss, seed) {
  const scenario = loadScenario(casePath(name));
  const events = parseEvents(
    inlineDocument(
      [
        { kind: 'loss', rate: loss },
        { kind: 'delay', delay: '10ms' },
      ],
      'bench',
    ),
    scenario,
  );
  return (await simulate({ scenario, events, settings: { ...DEFAULT_SETTINGS, algorithm, seed } })).result;
}

const real = (name, algorithm, loss, seed) =>
  realRun(casePath(name), '--algorithm', algorithm, '--loss', loss, '--delay', '10ms', '--seed', String(seed));

export async function lossTime() {
  for (const [way, name, runOnce] of [
    ['simulate', 'paper-250m', simulated],
    ['run', 'small-11', real],
    ['run', 'paper-250m', real],
  ]) {
    for (const [algorithm, most] of [
      ['admm', 2],
      ['dqa', 4],
    ]) {
      const times = { '0%': [], '30%': [] };
      for (let seed = 1; seed <= REPEATS; seed++) {
        for (const loss of Object.keys(times))
          times[loss].push((await runOnce(name, algorithm, loss, seed)).timeToToleranceMs);
      }
      const [clean, lossy] = Object.values(times).map(median);
      report(`${way} ${name} ${algorithm}`, `${short(lossy)} ms with loss, ${short(clean)} ms without`, lossy / clean, {
        most,
      });
    }
  }
}
