import { readFileSync } from 'node:fs';
import { loadScenario } from '@faircell/model';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALL_CASES, casePath, expectFeasibleRouting, expectLoads, optimalLoads } from '../../../test/support/cases.ts';
import { centralOptimum } from './optimum.ts';
import { solve } from './solve.ts';

test.each(ALL_CASES)('%s has the loads that were found independently', (name) => {
  const solution = solve(loadScenario(casePath(name)));
  expectLoads(solution.stations, optimalLoads(name), 2e-8);
  expectFeasibleRouting(solution, name, 1e-10);
});

test('the rush hour has the loads that were found independently, at frames and between them', () => {
  const scenario = loadScenario(casePath('rush-hour'));
  const { optimalLoadsAtMs } = JSON.parse(readFileSync(casePath('rush-hour.reference'), 'utf8'));
  expect(Object.keys(optimalLoadsAtMs)).toHaveLength(4);
  for (const [atMs, loads] of Object.entries(optimalLoadsAtMs)) {
    expectLoads(solve(scenario, { atMs: Number(atMs) }).stations, loads, 1e-9);
  }
});

test('a bucket without demand gives its holders no load', () => {
  const stations = Array(3).fill({ utility: { kind: 'log', weight: 1 } });
  const buckets = [
    { holders: [0, 1], demand: 0 },
    { holders: [2], demand: 5 },
  ];
  expect(centralOptimum(stations, buckets)).toEqual({ loads: [0, 0, 5], amounts: [[0, 0], [5]] });
});

const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((step) => low * (high / low) ** (step / 1000));
const utility = fc.oneof(
  fc.record({ kind: fc.constant('log'), weight: between(0.5, 4) }),
  fc.record({ kind: fc.constant('alpha-fair'), alpha: between(0.7, 2), weight: between(0.5, 4) }),
  fc.record({ kind: fc.constant('soft-limit'), limit: between(100, 3000), weight: between(0.5, 4) }),
);
const bucketsWith = (demand) =>
  fc.array(fc.record({ holders: fc.subarray([0, 1, 2, 3, 4, 5, 6, 7], { minLength: 1, maxLength: 4 }), demand }), {
    maxLength: 20,
  });
const LOG = { kind: 'log', weight: 1 };
const alike = (utility) => Array.from({ length: 8 }, () => ({ utility }));
const logSlope = ({ kind, weight, alpha = 1, limit }, load) =>
  Math.log(weight) - (kind === 'soft-limit' ? (3 * load) / limit : alpha * Math.log(load));
const expectClose = (actual, expected) =>
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-9 * expected + 1e-18);
const seeded = { seed: 1, numRuns: 500 };

function expectOptimal(stations, buckets) {
  const { loads, amounts } = centralOptimum(stations, buckets);
  const routed = stations.map(() => 0);
  buckets.forEach(({ holders, demand }, bucket) => {
    expectClose(
      amounts[bucket].reduce((sum, amount) => sum + amount),
      demand,
    );
    const slopes = holders.map((holder) => logSlope(stations[holder].utility, loads[holder]));
    holders.forEach((holder, at) => {
      routed[holder] += amounts[bucket][at];
      if (amounts[bucket][at] > 1e-9 * demand) expect(slopes[at]).toBeGreaterThan(Math.max(...slopes) - 1e-9);
    });
  });
  for (const [station, load] of loads.entries()) expectClose(routed[station], load);
}

test('traffic goes only to the holders with the highest marginal utility', () => {
  const stations = fc.array(fc.record({ utility }), { minLength: 8, maxLength: 8 });
  fc.assert(fc.property(stations, bucketsWith(between(1, 1000)), expectOptimal), seeded);
});

test('demand from 1e-9 to 1e12 in one network is still optimal', () => {
  fc.assert(
    fc.property(bucketsWith(between(1e-9, 1e12)), (buckets) => expectOptimal(alike(LOG), buckets)),
    seeded,
  );
});

test('any utility that all stations share gives the same loads', () => {
  const property = fc.property(utility, bucketsWith(between(1, 1000)), (shared, buckets) => {
    const expected = centralOptimum(alike(LOG), buckets).loads;
    for (const [station, load] of centralOptimum(alike(shared), buckets).loads.entries())
      expectClose(load, expected[station]);
  });
  fc.assert(property, seeded);
});

test('scaling the demand scales the loads, in whatever order stations and buckets come', () => {
  const property = fc.property(bucketsWith(between(1, 1000)), between(1e-9, 1e9), (buckets, factor) => {
    const expected = centralOptimum(alike(LOG), buckets).loads.reverse();
    const changed = buckets.map(({ holders, demand }) => ({
      holders: holders.map((at) => 7 - at),
      demand: demand * factor,
    }));
    const { loads } = centralOptimum(alike(LOG), changed.reverse());
    for (const [station, load] of loads.entries()) expectClose(load, expected[station] * factor);
  });
  fc.assert(property, seeded);
});

test.each([
  [1e9, 1e-9],
  [1e12, 1],
  [1e12, 1e-9],
])('far below a soft limit of %s, equal weights share %s in proportion to their limits', (limit, demand) => {
  const stations = [
    [2, 1],
    [2, 3],
    [1.5, 1],
  ].map(([weight, size]) => ({ utility: { kind: 'soft-limit', weight, limit: size * limit } }));
  const { loads } = centralOptimum(stations, [{ holders: [0, 1, 2], demand }]);
  expect(loads.map((load) => load / demand)).toEqual([expect.closeTo(0.25, 9), expect.closeTo(0.75, 9), 0]);
});
