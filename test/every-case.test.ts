import { beforeAll, expect, test } from 'vitest';
import { CASES, casePath, expectFeasibleRouting, expectLoads, optimalLoads } from './support/cases.ts';
import { natsBinary } from './support/nats.ts';
import { hasLogged, resultOf } from './support/testbed.ts';

beforeAll(natsBinary);

test.each(CASES)('%s is reached with one process per station', async (name) => {
  const { code, cwd, result } = await resultOf(['run', casePath(name)]);
  expect([code, result.converged]).toEqual([0, true]);
  expectLoads(result.stations, optimalLoads(name));
  expectFeasibleRouting(result, name);
  expect(new Set(result.stations.map(({ pid }) => pid)).size).toBe(result.stations.length);
  expect(result.stations.filter(({ id }) => hasLogged(cwd, id, 'disconnected'))).toEqual([]);
  if (name === 'paper-250m') expect(result.roundsToTolerance).toBeLessThanOrEqual(150);
});
