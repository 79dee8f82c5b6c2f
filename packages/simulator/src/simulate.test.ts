import { describe, expect, test } from 'vitest';
import { CASES, expectFeasibleRouting, expectLoads, optimalLoads } from '../../../test/support/cases.ts';
import { simulated } from '../../../test/support/simulation.ts';

const loss = (rate) => [{ kind: 'loss', rate }];
const loadsOf = ({ stations }) => stations.map(({ load }) => load);

test.each(CASES)('%s is reached with a routing that meets the demand', async (name) => {
  for (const algorithm of ['dqa', 'admm']) {
    const result = await simulated(name, { algorithm });
    expect(result).toMatchObject({ converged: true, messages: { dropped: 0, resent: 0 } });
    expectLoads(result.stations, optimalLoads(name));
    expectFeasibleRouting(result, name);
  }
});

test.each(['two-stations', 'corners', 'small-11', 'alpha-fair'])('textbook reaches %s', async (name) => {
  const result = await simulated(name, { algorithm: 'textbook' });
  expect(result.converged).toBe(true);
  expectLoads(result.stations, optimalLoads(name));
});

test('textbook with a careless ρ is reported as not converged', async () => {
  expect(await simulated('small-11', { algorithm: 'textbook', rho: 1e6 })).toMatchObject({
    converged: false,
    outcome: 'stalled',
  });
});

test('under loss, waiting gives the loads and rounds of a clean run to the last bit', async () => {
  const clean = await simulated('paper-250m');
  const lossy = await simulated('paper-250m', {
    events: [...loss('30%'), { kind: 'delay', delay: '5ms', distribution: 'uniform', reorder: true }],
  });
  expect([loadsOf(lossy), lossy.rounds, lossy.roundsToTolerance]).toEqual([
    loadsOf(clean),
    clean.rounds,
    clean.roundsToTolerance,
  ]);
  expect(lossy.messages.dropped / lossy.messages.sent).toBeCloseTo(0.3, 1);
});

test.each(CASES)('on %s, admm takes at most twice its clean rounds at 30 percent loss', async (name) => {
  const clean = await simulated(name, { algorithm: 'admm' });
  const rounds = [];
  for (const seed of [1, 2, 3])
    rounds.push((await simulated(name, { algorithm: 'admm', seed, events: loss('30%') })).roundsToTolerance);
  expect(rounds).not.toContain(null);
  expect(rounds.sort((a, b) => a - b)[1]).toBeLessThanOrEqual(2 * clean.roundsToTolerance);
});

test('roundsToTolerance is the round after the last one outside the tolerance', async () => {
  const result = await simulated('two-stations', { paceMs: 100 });
  let lastOutside = 0;
  for (let maxRounds = 1; maxRounds <= result.rounds; maxRounds++) {
    const { stations } = await simulated('two-stations', { paceMs: 100, maxRounds });
    if (stations.some(({ load }) => Math.abs(load - 50) > 50e-6)) lastOutside = maxRounds;
  }
  expect(result.roundsToTolerance).toBe(lastOutside + 1);
  expect(result.timeToToleranceMs).toBe(100 * (lastOutside + 1));
});

test('the margin of the stop rule holds on a chain of 50', async () => {
  const ids = Array.from({ length: 50 }, (_, index) => `c${index}`);
  const regions = [
    { coveredBy: ['c0'], demand: { f1: 90 } },
    ...ids.slice(1).map((id, at) => ({ coveredBy: [ids[at], id], demand: { f1: 100 } })),
  ];
  const result = await simulated({ stations: ids.map((id) => ({ id, cache: ['f1'] })), regions });
  expect(result.converged).toBe(true);
  expectLoads(result.stations, Object.fromEntries(ids.map((id) => [id, 99.8])), 1e-7);
});

test.each(['dqa', 'admm'])('%s is right with demand of 1e-9 beside 1e12', async (algorithm) => {
  const demands = { a: 3e12, ab: 4e12, b: 1e12, bc: 2e-9, c: 1e-9, cd: 7e-9 };
  const regions = Object.entries(demands).map(([ids, f1]) => ({ coveredBy: [...ids], demand: { f1 } }));
  const result = await simulated(
    { stations: [...'abcd'].map((id) => ({ id, cache: ['f1'] })), regions },
    { algorithm },
  );
  expect(result.converged).toBe(true);
  expectLoads(result.stations, { a: 4e12, b: 4e12, c: 5e-9, d: 5e-9 });
});

test('a minute of delay converges, although stations first take it for death', async () => {
  const result = await simulated('small-11', { events: [{ kind: 'delay', delay: '1min' }] });
  expectLoads(result.stations, optimalLoads('small-11'));
  expect(result.converged).toBe(true);
  expect(result.links[0].meanDelayMs).toBeCloseTo(60_000, 3);
});

test('a timeout ends the run, with events still to come', async () => {
  const result = await simulated('two-stations', {
    timeoutMs: 1000,
    events: [{ kind: 'crash', station: 'a', at: '2s' }],
  });
  expect(result).toMatchObject({ converged: false, outcome: 'timeout', timeMs: 1000 });
});

// a has 30 of its own, b has 10, and they share 60.
describe.each(['dqa', 'admm'])('two stations under %s', (algorithm) => {
  const at = '1s';
  const after = (...events) => simulated('two-stations', { algorithm, events });

  test.each([
    ['a crash', [{ kind: 'crash', station: 'a', at }], { a: 0, b: 70 }, { cacheRelated: 100, unserved: 30 }],
    ['a crash at the start', [{ kind: 'crash', station: 'a' }], { a: 0, b: 70 }, { unserved: 30 }],
    ['a pause for good', [{ kind: 'pause', station: 'b', at }], { a: 90, b: 0 }, { unserved: 10 }],
    ['more demand', [{ kind: 'demand', region: 1, file: 'f1', value: 80, at }], { a: 60, b: 60 }, { total: 120 }],
    [
      'demand that passes',
      [{ kind: 'demand', region: 0, file: 'f1', value: 500, at, for: '1s' }],
      { a: 50, b: 50 },
      { total: 100 },
    ],
    [
      'an emptied cache',
      [{ kind: 'cache', station: 'b', files: [], at }],
      { a: 90, b: 0 },
      { cacheRelated: 90, cacheUnrelated: 10 },
    ],
    ['a leave', [{ kind: 'leave', station: 'b', at }], { a: 90, b: 0 }, { cacheRelated: 90, unserved: 0 }],
    ['a late join', [{ kind: 'join', station: 'b', at }], { a: 50, b: 50 }, {}],
    [
      'a new station',
      [{ kind: 'join', station: 'c', cache: ['f1'], regions: [1], at }],
      { a: 100 / 3, b: 100 / 3, c: 100 / 3 },
      {},
    ],
  ])('settle again after %s', async (_, events, loads, demand) => {
    const result = await after(...events);
    expect(result).toMatchObject({ converged: true, demand: { overclaimed: 0, ...demand } });
    expectLoads(result.stations, loads);
    expect(result.timeline.at(-1).recoveryMs).toBeCloseTo(result.timeMs - result.timeline.at(-1).atMs, 2);
  });

  test.each([[{ kind: 'partition', stations: ['a'], at }], [{ kind: 'loss', rate: '100%' }]])(
    'both claim the shared demand under %j',
    async (event) => {
      const result = await after(event);
      expect(result).toMatchObject({ converged: false, outcome: 'silent-links', demand: { overclaimed: 60 } });
      expect(loadsOf(result)).toEqual([90, 70]);
      expect(result.message).toContain('Silent links: a -> b, b -> a');
    },
  );

  test('are not touched by a crash that was cleared before it began', async () => {
    const result = await after(
      { kind: 'crash', station: 'a', at, for: 0 },
      { kind: 'restart', station: 'b', at, for: 0 },
    );
    expect(result.timeMs).toBe((await after()).timeMs);
  });

  test('are both there from the start when one leaves and joins at the same moment', async () => {
    const events = [
      { kind: 'leave', station: 'a', at },
      { kind: 'join', station: 'a', at },
    ];
    expect((await after(...events)).timeMs).toBe((await after()).timeMs);
  });

  test('are not converged when both are down', async () => {
    const result = await after({ kind: 'crash', station: 'a', at }, { kind: 'crash', station: 'b', at });
    expect(result).toMatchObject({ converged: false, roundsToTolerance: null, demand: { unserved: 100 } });
  });
});

test('a cut link is not converged, even where the loads happen to be within the tolerance', async () => {
  const result = await simulated('near-tie', { tolerance: 1e-3, events: loss('100%') });
  expect(result.loadError).toBeLessThan(1e-3);
  expect(result.converged).toBe(false);
});

const PAIR_AND_LONER = {
  stations: ['a', 'b', 'c'].map((id) => ({ id, cache: ['f'] })),
  regions: [
    { coveredBy: ['a', 'b'], demand: { f: 60 } },
    { coveredBy: ['c'], demand: { f: 5 } },
  ],
};

test('the trace ends on the optimum after a station with no neighbours was paused', async () => {
  let trace = [];
  const watch = ({ director }) => {
    ({ trace } = director.observer.measures.history());
  };
  await simulated(PAIR_AND_LONER, { events: [{ kind: 'pause', station: 'c', at: '1s', for: '5s' }], watch });
  expect(trace.at(-1)).toMatchObject({ timeMs: 6000, loadError: expect.closeTo(0, 6) });
});

test.each([
  ['leave', 1],
  ['crash', 2 / 3],
])("after a %s, Jain's index of two equal loads and an idle station is %s", async (kind, jainIndex) => {
  const { policies } = await simulated(PAIR_AND_LONER, { events: [{ kind, station: 'c' }] });
  expect(policies[0]).toMatchObject({ policy: 'fair', jainIndex: expect.closeTo(jainIndex, 12) });
});

test('when every station has left, the least share is none', async () => {
  const { policies } = await simulated(PAIR_AND_LONER, {
    events: ['a', 'b', 'c'].map((station) => ({ kind: 'leave', station })),
  });
  expect(policies[0]).toMatchObject({ leastShare: 0, greatestShare: 0 });
});

test('the trace has the error of a crash at its moment, before any neighbour notices', async () => {
  let trace = [];
  const watch = ({ director }) => {
    ({ trace } = director.observer.measures.history());
  };
  await simulated(PAIR_AND_LONER, { events: [{ kind: 'crash', station: 'a', at: '1s' }], watch });
  // b holds 30, and should now hold all 60.
  expect(trace.find(({ loadError }) => loadError > 0.1)).toMatchObject({
    timeMs: 1000,
    loadError: expect.closeTo(0.5, 6),
  });
});
