import { parseEvents } from '@faircell/faults';
import { inlineDocument, parseScenario, seededRandom } from '@faircell/model';
import { DEFAULT_SETTINGS } from '@faircell/runs';
import { expect, test } from 'vitest';
import { Director } from './director.ts';

/** A row a, b, c, d, with a region for each pair of neighbours. Nobody asks for anything between c and d. */
const ROW = {
  stations: [...'abcd'].map((id) => ({ id, cache: ['f'] })),
  regions: [
    { coveredBy: ['a'], demand: { f: 5 } },
    { coveredBy: ['a', 'b'], demand: { f: 10 } },
    { coveredBy: ['b', 'c'], demand: { f: 20 } },
    { coveredBy: ['c', 'd'], demand: {} },
  ],
};
const MOVING_ROW = { ...ROW, frames: [{ at: '8s', demand: [{ f: 1 }, {}, { f: 40 }, { f: 7 }] }] };

const demand = (region, value, timing) => ({ kind: 'demand', region, file: 'f', value, ...timing });

function directorOf(written, events, settings, memory) {
  const scenario = parseScenario(inlineDocument(written, 'test'));
  const experiment = {
    scenario,
    events: parseEvents(inlineDocument(events, 'test'), scenario),
    settings: { ...DEFAULT_SETTINGS, ...settings },
  };
  return new Director(experiment, { attempt: 1, signalled: false }, memory);
}

/** The stations that get a new assignment through `change`, and those whose topology is new. */
function effectOf({ assignments }, change) {
  const before = [...assignments.all];
  change();
  const differing = (key) =>
    assignments.all.flatMap((now, station) => (now[key] === before[station][key] ? [] : now.topology.id)).join('');
  return { assigned: differing('revision'), reshaped: differing('topologyRevision') };
}

test('a change of demand reaches only its holders, and leaves every topology as it is', () => {
  const director = directorOf(ROW, [
    demand(1, 0, { at: '1s' }),
    demand(3, 9, { at: '2s' }),
    demand(0, 6, { at: '3s' }),
  ]);
  expect(director.assignments.all[3]).toMatchObject({
    topology: { buckets: [{ others: ['c'] }] },
    demand: { timesMs: [0], fixedLoad: [0], buckets: [[0]] },
  });
  expect([1000, 2000, 3000].map((nowMs) => effectOf(director, () => director.advance(nowMs)))).toEqual([
    { assigned: 'ab', reshaped: '' },
    { assigned: 'cd', reshaped: '' },
    { assigned: 'a', reshaped: '' },
  ]);
});

test('what is added by hand reaches only the stations that it concerns', () => {
  const director = directorOf(ROW, []);
  const added = (event) => effectOf(director, () => director.add([{ ...event, atMs: 0 }]));
  expect(added(demand(2, 21))).toEqual({ assigned: 'bc', reshaped: '' });
  expect(added({ kind: 'loss', rate: 0.1, from: 'b' })).toEqual({ assigned: 'b', reshaped: '' });
  expect(added({ kind: 'loss', rate: 0.1, station: 'a' })).toEqual({ assigned: 'ab', reshaped: '' });
  expect(added({ kind: 'crash', station: 'c' })).toEqual({ assigned: 'c', reshaped: '' });
  expect(added({ kind: 'loss', rate: 0.2 })).toEqual({ assigned: 'abcd', reshaped: '' });
});

test('a station gets its own part of the frames, at their speed, with events on top', () => {
  const director = directorOf(MOVING_ROW, [demand(2, 3, { at: '1s', for: '500ms' })], { speed: 4 });
  const scheduleOf = (station) => director.assignments.all[station].demand;
  expect(scheduleOf(0)).toEqual({ timesMs: [0, 2000], fixedLoad: [5, 1], buckets: [[10, 0]] });
  expect(scheduleOf(3)).toEqual({ timesMs: [0, 2000], fixedLoad: [0, 0], buckets: [[0, 7]] });
  director.advance(1000);
  expect(scheduleOf(2).buckets[0]).toEqual([3, 3]);
  director.advance(1500);
  expect(scheduleOf(2).buckets[0]).toEqual([20, 40]);
  expect(director.nextChangeMs).toBe(2000);
});

test.each([1, 2, 3, 4, 5])('of overlapping changes, the one that began last holds (seed %i)', (seed) => {
  const random = seededRandom(seed, 'changes');
  const below = (count) => Math.floor(random() * count);
  const changes = Array.from({ length: 40 }, (_, index) => ({
    region: 1 + below(2),
    value: 100 + index,
    fromMs: below(60),
    lengthMs: random() < 0.2 ? Number.POSITIVE_INFINITY : 1 + below(20),
  }));
  const events = changes.map(({ region, value, fromMs, lengthMs }) =>
    demand(region, value, { at: `${fromMs}ms`, ...(Number.isFinite(lengthMs) && { for: `${lengthMs}ms` }) }),
  );
  const director = directorOf(ROW, events);
  for (let nowMs = 0; nowMs < 90; nowMs += 1 + below(3)) {
    director.advance(nowMs);
    const holding = changes
      .filter(({ fromMs, lengthMs }) => fromMs <= nowMs && nowMs < fromMs + lengthMs)
      .sort((a, b) => a.fromMs - b.fromMs);
    const expected = (region) =>
      holding.findLast((change) => change.region === region)?.value ?? ROW.regions[region].demand.f;
    expect(director.assignments.all[1].demand.buckets, `at ${nowMs} ms`).toEqual([[expected(1)], [expected(2)]]);
  }
});

test('a paused station is down once its neighbours give it up, and a restart ends a crash', () => {
  const director = directorOf(ROW, [
    { kind: 'pause', station: 'a', at: '1s', for: '5s' },
    { kind: 'crash', station: 'b', at: '2s' },
    { kind: 'restart', station: 'b', at: '5s' },
    { kind: 'crash', station: 'c', at: '7s', for: '1s', every: '2s', times: 2 },
  ]);
  const history = {};
  while (Number.isFinite(director.nextChangeMs)) {
    director.advance(director.nextChangeMs);
    history[director.world.sinceMs / 1000] = [...director.world.down]
      .map((station) => 'abcd'[station])
      .sort()
      .join('');
  }
  expect(history).toEqual({ 1: '', 2: 'b', 4: 'ab', 5: 'a', 6: '', 7: 'c', 8: '', 9: 'c', 10: '' });
});

test('a director that is resumed from its memory goes on as if it had never stopped', () => {
  const events = [demand(1, 3, { at: '1s' }), { kind: 'leave', station: 'c', at: '2s', for: '2s' }];
  const first = directorOf(ROW, events);
  first.advance(2500);
  first.noteUnexplained('down', [0]);
  const second = directorOf(ROW, events, {}, JSON.parse(JSON.stringify(first.memory())));
  for (const director of [first, second]) director.advance(5000);
  expect(second.assignments.all).toEqual(first.assignments.all);
  expect([...second.world.down]).toEqual([0]);
  expect(second.timeline.entries.map(({ atMs, kind, station }) => [atMs, kind, station])).toEqual([
    [1000, 'demand', undefined],
    [2000, 'leave', 'c'],
    [2500, 'down', 'a'],
    [4000, 'leave', 'c'],
  ]);
});
