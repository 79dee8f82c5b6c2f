import { expect, test } from 'vitest';
import { impairmentsOf } from './impairments.ts';

const network = {
  stations: ['a', 'b', 'c'].map((id) => ({ id, cache: [] })),
  links: [
    [0, 1],
    [1, 2],
  ],
};
const shown = (events, traffic = []) =>
  impairmentsOf(
    network,
    events.map((event) => ({ event })),
    traffic,
    5000,
  ).map(({ from, to, loss, delayMs, cut }) => `${from}${to} ${cut ? 'cut' : `${loss} ${delayMs}`}`);

test('a later fault on one link holds over one on all, and one that has yet to begin is not shown', () => {
  const events = [
    { kind: 'loss', rate: 0.3 },
    { kind: 'loss', rate: 0, from: 'a', to: 'b', at: '1s' },
    { kind: 'delay', delay: '50ms', station: 'c' },
    { kind: 'partition', stations: ['a'], at: '6s' },
  ];
  expect(shown(events)).toEqual(['ba 0.3 0', 'bc 0.3 50', 'cb 0.3 50']);
});

test('loss and corruption combine', () => {
  const onOne = { rate: 0.5, from: 'a', to: 'b' };
  expect(
    shown([
      { kind: 'loss', ...onOne },
      { kind: 'corrupt', ...onOne },
    ]),
  ).toEqual(['ab 0.75 0']);
});

test('a one-way partition and a silent link are cut in one direction', () => {
  const silent = [{ from: 'c', to: 'b', silent: true }];
  expect(shown([{ kind: 'partition', stations: ['a'], oneWay: true }], silent)).toEqual(['ab cut', 'cb cut']);
});
