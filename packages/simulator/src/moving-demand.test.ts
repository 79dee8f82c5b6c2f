import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { METHOD_NAMES } from '@faircell/methods';
import { inlineDocument, loadScenario, parseScenario } from '@faircell/model';
import { DEFAULT_SETTINGS } from '@faircell/runs';
import { describe, expect, test } from 'vitest';
import { casePath, expectLoads, optimalLoads } from '../../../test/support/cases.ts';
import { demandEvents } from '../../../test/support/demand-events.ts';
import { scratch } from '../../../test/support/faircell.ts';
import { simulated } from '../../../test/support/simulation.ts';
import { logOf } from '../../../test/support/testbed.ts';
import { simulate } from './simulate.ts';

// a has 30 of its own, b has 10, and they share 60. Then a's demand is gone for a while, and in the end they have 200.
const MOVING = {
  ...JSON.parse(readFileSync(casePath('two-stations'), 'utf8')),
  frames: [
    { at: '20s', demand: [{}, {}, { f1: 10 }] },
    { at: '50s', demand: [{}, {}, { f1: 10 }] },
    { at: '60s', demand: [{ f1: 20 }, { f1: 120 }, { f1: 60 }] },
  ],
};
const paceMs = 100;
/** The number of that level in a log line. */
const INFO = 30;

test.each(METHOD_NAMES)('under %s, 400 changes of demand cause no resend and no warning', async (algorithm) => {
  const scenario = loadScenario(casePath('small-11'));
  const folder = scratch();
  const experiment = { scenario, events: demandEvents(scenario, 400), settings: { ...DEFAULT_SETTINGS, algorithm } };
  mkdirSync(join(folder, 'logs'));
  const { result } = await simulate(experiment, { folder });
  expect(result).toMatchObject({ converged: true, messages: { resent: 0, dropped: 0 } });
  expect(result.timeline).toHaveLength(400);
  const lines = result.stations.flatMap(({ id }) => logOf(folder, id, ''));
  expect(new Set(lines.map(({ level }) => level))).toEqual(new Set([INFO]));
});

describe('with frames', () => {
  test.each([1, 20])('a run at speed %i ends on the last one, however long demand stood still', async (speed) => {
    const result = await simulated(MOVING, { paceMs, speed });
    expect(result.converged).toBe(true);
    expectLoads(result.stations, { a: 100, b: 100 });
    expect(result.timeMs).toBeGreaterThanOrEqual(60_000 / speed);
    expect(result.timeMs).toBeLessThan(60_000 / speed + 20_000);
  });

  test('an event holds on top of them', async () => {
    const events = [{ kind: 'demand', region: 1, file: 'f1', value: 70, at: '5s' }];
    expectLoads((await simulated(MOVING, { paceMs, events })).stations, { a: 75, b: 75 });
  });

  test('stations follow them while the coordinator is dead', async () => {
    const scenario = parseScenario(inlineDocument(MOVING, 'test'));
    const experiment = { scenario, events: [], settings: { ...DEFAULT_SETTINGS, paceMs } };
    const controlFaults = {
      processes: [{ ids: ['a', 'b'], skewMs: 0 }],
      delaysMs: () => [0],
      coordinatorOutages: [{ fromMs: 10_000, toMs: 100_000 }],
      healedAtMs: 100_000,
    };
    const { result } = await simulate(experiment, { controlFaults });
    const { stations, timeMs, rounds, tracking } = (await simulate(experiment)).result;
    expect(result).toMatchObject({ converged: true, stations, timeMs, rounds });
    // The measures are taken at other moments, so they agree closely and not to the last digit.
    expect(result.tracking.misplaced.mean / tracking.misplaced.mean).toBeCloseTo(1, 2);
  });
});

describe('a limit on rounds', () => {
  test.each([
    ['dqa', []],
    ['admm', [{ kind: 'loss', rate: '30%' }]],
    ['dqa', [{ kind: 'crash', station: 'cbs-04', at: '1h' }]],
  ])('ends a run of %s exactly there, with the events %j', async (algorithm, events) => {
    const result = await simulated('small-11', { algorithm, events, maxRounds: 7 });
    expect(result).toMatchObject({ converged: false, cutOff: true, rounds: 7 });
    expect(result.timeMs).toBeLessThan(5000);
  });

  test('ends a run in the middle of its frames', async () => {
    const result = await simulated(MOVING, { paceMs, maxRounds: 50 });
    expect(result).toMatchObject({ cutOff: true, rounds: 50 });
    expect(result.timeMs).toBeLessThanOrEqual(52 * paceMs);
  });

  test('is no bar to a run that needs just as many', async () => {
    const { rounds } = await simulated('small-11');
    const result = await simulated('small-11', { maxRounds: rounds });
    expect(result.converged).toBe(true);
    expectLoads(result.stations, optimalLoads('small-11'));
  });
});
