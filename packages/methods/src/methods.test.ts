import { describe, expect, test } from 'vitest';
import { stationsOnBench, TWO_STATIONS } from '../../../test/support/bench-of-stations.ts';
import { expectLoads, optimalLoads } from '../../../test/support/cases.ts';
import { road, weighted } from '../../../test/support/shapes.ts';
import { simulated } from '../../../test/support/simulation.ts';
import { methodNamed } from './methods.ts';

describe.each([
  { algorithm: 'dqa', roundsPerStation: 15, unevenRounds: 400 },
  { algorithm: 'admm', roundsPerStation: 15, unevenRounds: 400 },
  { algorithm: 'momentum', roundsPerStation: 9, unevenRounds: 50 },
])('$algorithm', ({ algorithm, roundsPerStation, unevenRounds }) => {
  test('takes rounds in proportion to the length of a road', async () => {
    const result = await simulated(road(50), { algorithm });
    // 25·11 + 25·10 + 49·100 requests, over 50 stations.
    expectLoads(result.stations, Object.fromEntries(result.stations.map(({ id }) => [id, 108.5])));
    expect(result.roundsToTolerance).toBeLessThanOrEqual(50 * roundsPerStation);
  });

  test.each(['uneven-weights', 'nearly-linear'])('is quick on %s', async (name) => {
    const result = await simulated(name, { algorithm });
    expectLoads(result.stations, optimalLoads(name));
    expect(result.roundsToTolerance).toBeLessThanOrEqual(unevenRounds);
  });

  test.each([[[1, 1e9]], [[1e9, 1]], [[1e3, 1, 1e6]]])('comes to rest on the weights %j', async (weights) => {
    const result = await simulated(weighted(weights), { algorithm });
    const total = weights.reduce((sum, weight) => sum + weight);
    expect(result.converged).toBe(true);
    expectLoads(result.stations, Object.fromEntries(weights.map((weight, at) => [`s${at}`, (1000 * weight) / total])));
    expect(result.roundsToTolerance).toBeLessThanOrEqual(unevenRounds);
  });
});

test('momentum follows its formulas through the first rounds', () => {
  const bench = stationsOnBench(TWO_STATIONS, { algorithm: 'momentum' });
  bench.step();
  expect(bench.loads()).toEqual([60, 40]);
  // The steps are 1.2·60 and 1.2·40, and p differs by log 1.5.
  const moved = (Math.log(1.5) * (72 * 48)) / (72 + 48);
  bench.step();
  expect(bench.loads()).toEqual([expect.closeTo(60 - moved, 12), expect.closeTo(40 + moved, 12)]);
  // At the age of 1, x looks a third of that move ahead.
  const [a, b] = [60 - (4 / 3) * moved, 40 + (4 / 3) * moved];
  bench.step();
  expect(bench.loads()[0]).toBeCloseTo(a + (Math.log(b / a) * 1.2 * a * b) / (a + b), 12);
});

test('momentum splits a tiny bucket exactly between a huge station and a tiny one', async () => {
  const demands = { a: 1e12, ab: 2e-9, b: 1e-9, bc: 7e-9 };
  const regions = Object.entries(demands).map(([ids, f]) => ({ coveredBy: [...ids], demand: { f } }));
  const stations = [...'abc'].map((id) => ({ id, cache: ['f'] }));
  const result = await simulated({ stations, regions }, { algorithm: 'momentum' });
  expect(result.converged).toBe(true);
  expectLoads(result.stations, { a: 1e12, b: 5e-9, c: 5e-9 });
});

test('momentum does not swing when it proceeds on old values', async () => {
  const events = [
    { kind: 'loss', rate: 0.7 },
    { kind: 'delay', delay: '10ms' },
  ];
  const result = await simulated('weighted', { algorithm: 'momentum', onLoss: 'proceed', events });
  expectLoads(result.stations, optimalLoads('weighted'));
  expect(result.roundsToTolerance).toBeLessThan(250);
});

test.each([
  ['dqa', 0.003],
  ['admm', 0.003],
  ['momentum', 0.002],
])('%s misplaces at most %d of the traffic of a rush hour', async (algorithm, most) => {
  const { tracking } = await simulated('rush-hour', { algorithm, paceMs: 100 });
  expect(tracking.misplaced.mean).toBeLessThanOrEqual(most);
});

test("an object's own built-in names are not methods", () => {
  expect(methodNamed('constructor')).toBeUndefined();
});
