import { parseEvents } from '@faircell/faults';
import { inlineDocument, parseScenario } from '@faircell/model';
import { DEFAULT_SETTINGS } from '@faircell/runs';
import { solve } from '@faircell/solver';
import { expect, test } from 'vitest';
import { simulated } from '../../../test/support/simulation.ts';
import { simulate } from './simulate.ts';

const stations = ['a', 'b'].map((id) => ({ id, cache: ['f'] }));

/** a has 30 to itself, b has 10, and they share 60. Of 200 requests, 40 are for a file that nobody caches. */
const PAIR = {
  stations,
  regions: [
    { coveredBy: ['a'], demand: { f: 30 } },
    { coveredBy: ['a', 'b'], demand: { f: 60, g: 40 } },
    { coveredBy: ['b'], demand: { f: 10 } },
    { coveredBy: [], demand: { f: 60 } },
  ],
};

const MOVING = { ...PAIR, frames: [{ at: '60s', demand: [{ f: 5 }, { f: 90, g: 5 }, { f: 50 }, { f: 50 }] }] };

function experimentOf(source, events = []) {
  const scenario = parseScenario(inlineDocument(source, 'test'));
  const settings = { ...DEFAULT_SETTINGS, paceMs: 100 };
  return { scenario, events: parseEvents(inlineDocument(events, 'test'), scenario), settings };
}

test('an outage that has healed stays in the result', async () => {
  const { converged, tracking, timeMs, demand, message } = await simulated(PAIR, {
    events: [{ kind: 'crash', station: 'a', at: '1s', for: '30ms' }],
  });
  expect(converged).toBe(true);
  expect(tracking.durationMs).toBe(timeMs);
  expect(tracking.unserved).toEqual({ mean: expect.closeTo((0.3 * 30) / timeMs, 9), worst: 0.3 });
  // An even split gives 60 and 40 in place of 50 each, and is right only while b is alone.
  expect(tracking.baselines.even.misplaced.mean).toBeCloseTo(0.1 * (1 - 30 / timeMs), 9);
  expect(demand).toMatchObject({ hitRatio: 0.5, uncovered: 60, uncached: 40 });
  expect(message).toContain('Hit ratio: 50.0%.');
});

test('the levels end at the tolerance, and cost more and more', async () => {
  const { reached, roundsToTolerance, messages } = await simulated('small-11', {
    events: [{ kind: 'loss', rate: '20%' }],
  });
  expect(reached.map(({ loadError }) => loadError)).toEqual([0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6]);
  expect(reached.at(-1).round).toBe(roundsToTolerance);
  const bytes = [0, ...reached.map((level) => level.bytes), messages.bytes];
  for (let level = 1; level < bytes.length; level++) expect(bytes[level]).toBeGreaterThan(bytes[level - 1]);
});

test('under frames, loads are measured against the optimum of their moment, and the routing is that of the end', async () => {
  const experiment = experimentOf(MOVING);
  const { result, loads, trace } = await simulate(experiment);
  for (const { timeMs, station, optimalLoad } of [...loads].filter((_, row) => row % 101 === 0)) {
    const solved = solve(experiment.scenario, { atMs: timeMs }).stations.find(({ id }) => id === station);
    expect(optimalLoad).toBeCloseTo(solved.load, 9);
  }
  // Against the first or the last optimum, the error midway would be about a fifth.
  expect(trace.find(({ timeMs }) => timeMs >= 30_000).loadError).toBeLessThan(0.01);
  expect(result.demand.hitRatio).toBeCloseTo(145 / 200, 12);
  const routed = (region) => result.routing.filter((route) => route.region === region).map(({ amount }) => amount);
  expect([routed(0), routed(2)]).toEqual([[5], [50]]);
});

test('a coordinator that was away for long waits for every process, and measures the outage that it missed', async () => {
  const experiment = experimentOf(MOVING, [{ kind: 'crash', station: 'a', at: '20s', for: '5s' }]);
  const measured = async (coordinatorOutages) => {
    let calls = 0;
    const controlFaults = {
      processes: ['a', 'b'].map((id) => ({ ids: [id], skewMs: 0 })),
      // After the restart, the processes are heard at different times.
      delaysMs: (nowMs) => [nowMs >= 55_000 && nowMs < 58_000 ? 400 * (calls++ % 3) : 0],
      coordinatorOutages,
      healedAtMs: 58_000,
    };
    return (await simulate(experiment, { controlFaults })).result.tracking;
  };
  const [undisturbed, resumed] = [await measured([]), await measured([{ fromMs: 5000, toMs: 55_000 }])];
  expect(resumed.unserved.mean).toBeCloseTo(undisturbed.unserved.mean, 6);
  expect(resumed.misplaced.mean / undisturbed.misplaced.mean).toBeCloseTo(1, 1);
});
