import { inlineDocument, loadScenario, textDocument } from '@faircell/model';
import { expect, test } from 'vitest';
import { casePath } from '../../../test/support/cases.ts';
import { conditionAt } from './condition.ts';
import { eventsDocument, parseEvents } from './events-file.ts';

const scenario = loadScenario(casePath('two-stations'));
const parse = (text) => parseEvents(textDocument(text, 'events.yaml'), scenario);

test('events are read with their units, and written back without loss', () => {
  const events = parse(`
- { kind: loss, rate: 30%, from: a, to: b, at: 1s, for: 5s }
- { kind: partition, stations: [a], oneWay: true, for: 3s }
- { kind: crash, station: a, at: 200ms }
- { kind: demand, region: 1, file: f1, value: 80, at: 2s }
- { kind: delay, delay: 50ms, jitter: 0.5ms }
- { kind: join, station: c, cache: [f1], regions: [1], at: 1min }
- { kind: leave, station: c, at: 2min }
- { kind: restart, station: a, every: 10s, times: 6 }
- { kind: delay, delay: 1s, rate: 5%, for: 1s, every: 1min, until: 1h }`);
  expect(events.slice(0, 5)).toEqual([
    { kind: 'loss', rate: 0.3, from: 'a', to: 'b', atMs: 1000, forMs: 5000 },
    { kind: 'partition', stations: ['a'], oneWay: true, atMs: 0, forMs: 3000 },
    { kind: 'crash', station: 'a', atMs: 200 },
    { kind: 'demand', region: 1, file: 'f1', value: 80, atMs: 2000 },
    { kind: 'delay', delayMs: 50, jitterMs: 0.5, distribution: 'uniform', reorder: false, atMs: 0 },
  ]);
  expect(parseEvents(inlineDocument(JSON.parse(JSON.stringify(eventsDocument(events))), ''), scenario)).toEqual(events);
});

test.each([
  ['- { kind: los, rate: 30% }', /events.yaml:1:\d+: \[0\].kind: .*did you mean "loss"/],
  ['- { kind: loss, rate: 30 }', /\[0\].rate: .*30% or 0.3/],
  ['- { kind: crash, station: a, at: 5 }', /\[0\].at: 5 needs a unit/],
  [
    '- { kind: crash, station: a }\n- { kind: crash, station: z }',
    /events.yaml:2:\d+: \[1\].station: unknown station "z"/,
  ],
  ['- { kind: partition, stations: [a, z] }', /stations: unknown station "z"/],
  ['- { kind: demand, region: 3, file: f1, value: 1 }', /no region 3: they are numbered from 0 to 2/],
  ['- { kind: demand, region: 0, file: f2, value: 1 }', /unknown file "f2"/],
  ['- { kind: cache, station: a, files: [f1, F1] }', /\[0\].files: unknown file "F1"; did you mean "f1"/],
  ['- { kind: cache, station: a, files: [ff1] }', /unknown file "ff1"; did you mean "f1"/],
  ['- { kind: join, station: c, cache: [film], regions: [0] }', /\[0\].cache: unknown file "film"; choose from f1/],
  [
    '- { kind: cache, station: a, files: [premere] }\n- { kind: demand, region: 0, file: premiere, value: 1 }',
    /\[0\].files: unknown file "premere"; did you mean "premiere"/,
  ],
  ['- { kind: loss, rate: 1, from: A }', /from: unknown station "A"; did you mean "a"/],
  ['- { kind: loss, rate: 1, station: a, to: b }', /either a station, or from and to/],
  ['- { kind: burst-loss, rate: 90%, length: 2 }', /bursts of 2 cannot make up that rate/],
  ['- { kind: join, station: c }', /"c" is new, so it needs a cache and regions/],
  ['- { kind: join, station: a, cache: [f1], regions: [0] }', /"a" is known already/],
  ['- { kind: loss, rate: 1, station: }', /station: is empty/],
  ['- { kind: crash, station: a, for: 10s, every: 10s }', /\[0\].for: must be shorter than "every", which is 10s/],
  ['- { kind: crash, station: a, for: 1s, times: 3 }', /\[0\].times: needs "every"/],
  ['- { kind: crash, station: a, every: 0, times: 3 }', /every: must be at least 1ms/],
  ['- { kind: crash, station: a, every: 1s, times: 0 }', /times: must be at least 1/],
  ['- { kind: crash, station: a, every: , times: 2 }', /every: is empty/],
  ['- { kind: delay, delay: 1s, rate: 5 }', /rate: .*5% or 0.05/],
  ['{ kind: crash, station: a }', /must be a list of events/],
  ['version: 2\nevents: []', /version 1 only/],
])('%s is refused', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test('a restart ends a crash, and a slow station runs for its share of each period', () => {
  const states = (text, times) => times.map((nowMs) => conditionAt(parse(text), nowMs).state).join(' ');
  expect(
    states('[{ kind: crash, station: a, at: 1s }, { kind: restart, station: a, at: 2s }]', [999, 1000, 2000]),
  ).toBe('running crashed running');
  expect(states('[{ kind: slow, station: a, factor: 4, for: 300ms }]', [0, 49, 50, 199, 200, 250, 300])).toBe(
    'running running stopped stopped running stopped running',
  );
});

test('a crash that recurs wipes the station each time', () => {
  const crashes = parse('- { kind: crash, station: a, at: 1s, for: 2s, every: 10s, times: 2 }');
  expect([0, 1000, 3000, 12_000, 21_000].map((nowMs) => conditionAt(crashes, nowMs))).toMatchObject([
    { state: 'running', wipedAtMs: -Infinity, untilMs: 1000 },
    { state: 'crashed', wipedAtMs: 1000, untilMs: 3000 },
    { state: 'running', wipedAtMs: 1000, untilMs: 11_000 },
    { state: 'crashed', wipedAtMs: 11_000, untilMs: 13_000 },
    { state: 'running', wipedAtMs: 11_000, untilMs: Infinity },
  ]);
});
