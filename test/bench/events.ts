import { loadScenario } from '@faircell/model';
import { DEFAULT_SETTINGS } from '@faircell/runs';
import { simulate } from '@faircell/simulator';
import { demandEvents } from '../support/demand-events.ts';
import { casePath, median, REPEATS, report, short } from './measure.ts';

const oneEvery20Ms = (count, eventOf) =>
  Array.from({ length: count }, (_, index) => ({ ...eventOf(index), atMs: 20 * (index + 1) }));

const RECURRING = { atMs: 20, forMs: 10, everyMs: 20 };

const KINDS = {
  demand: demandEvents,
  loss: (_, count) => oneEvery20Ms(count, (index) => ({ kind: 'loss', rate: (index % 10) / 100 })),
  restart: ({ stations }, count) => oneEvery20Ms(count, () => ({ kind: 'restart', station: stations[0].id })),
  'recurring pause': ({ stations }, times) => [{ kind: 'pause', station: stations[0].id, ...RECURRING, times }],
  'recurring loss': (_, times) => [{ kind: 'loss', rate: 0.1, ...RECURRING, times }],
};

async function secondsOfCpu(scenario, events) {
  const before = process.cpuUsage();
  const { result } = await simulate({ scenario, events, settings: DEFAULT_SETTINGS });
  if (!result.converged) throw new Error(result.message);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** Ten times the events make a run ten times as long, and should cost no more than that. */
export async function events() {
  const scenario = loadScenario(casePath('small-11'));
  for (const [kind, eventsOf] of Object.entries(KINDS)) {
    const [few, many] = [400, 4000].map((count) => eventsOf(scenario, count));
    // The first run warms the compiler up.
    await secondsOfCpu(scenario, few);
    const pairs = [];
    for (let repeat = 0; repeat < REPEATS; repeat++)
      pairs.push([await secondsOfCpu(scenario, few), await secondsOfCpu(scenario, many)]);
    const [fewSeconds, manySeconds] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
    const detail = `${short(manySeconds)} and ${short(fewSeconds)} s of CPU`;
    report(`4,000 against 400 ${kind} events`, detail, manySeconds / fewSeconds, { most: 13 });
  }
}
