import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CASES, casePath, expectLoads, optimalLoads } from '../../../test/support/cases.ts';
import { simulated } from '../../../test/support/simulation.ts';

const window = { at: '10ms', for: '5s' };
const delay = (distribution, reorder) => ({ kind: 'delay', delay: '20ms', distribution, reorder });

/** Each fault, and the count that proves that it happened. */
const faultsOn = (station) => [
  [{ kind: 'loss', rate: '30%' }, 'lost'],
  [{ kind: 'loss', rate: '90%' }, 'lost'],
  [{ kind: 'burst-loss', rate: '20%', length: 8 }, 'lost'],
  [{ kind: 'delay', delay: '1s' }, 'delayed'],
  [delay('uniform', true), 'delayed'],
  [delay('normal', false), 'delayed'],
  [delay('exponential', false), 'delayed'],
  [delay('pareto', true), 'delayed'],
  [{ kind: 'duplicate', rate: '30%', ...window }, 'duplicated'],
  [{ kind: 'corrupt', rate: '30%', ...window }, 'corrupted'],
  [{ kind: 'rate-limit', perSecond: 20, queue: 2, ...window }, 'delayed'],
  [{ kind: 'partition', stations: [station], ...window }, 'cut'],
  [{ kind: 'partition', stations: [station], oneWay: true, ...window }, 'cut'],
  [{ kind: 'slow', station, ...window }],
  [{ kind: 'pause', station, ...window }],
  [{ kind: 'crash', station, ...window }],
  [{ kind: 'restart', station, at: '10ms' }],
];

describe.each(CASES)('%s', (name) => {
  const { stations, regions } = JSON.parse(readFileSync(casePath(name), 'utf8'));
  const holders = ({ coveredBy }) =>
    coveredBy.filter((id) => stations.find((station) => station.id === id).cache.includes('f1'));
  const [linked] = regions.map(holders).findLast(({ length }) => length > 1);

  test.each(['dqa', 'admm'])(
    'is reached by %s under every fault',
    async (algorithm) => {
      for (const [fault, proof] of faultsOn(linked)) {
        const result = await simulated(name, { algorithm, events: [fault] });
        expect(result.message, JSON.stringify(fault)).toMatch(/^Converged/);
        expectLoads(result.stations, optimalLoads(name));
        expect(result.timeline[0]).toMatchObject({ kind: fault.kind, recoveryMs: expect.any(Number) });
        if (proof)
          expect(
            result.links.some((link) => link[proof] > 0),
            JSON.stringify(fault),
          ).toBe(true);
      }
    },
    300_000,
  );
});
