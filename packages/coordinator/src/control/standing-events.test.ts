import { expect, test } from 'vitest';
import { eventsToRepeat } from './standing-events.ts';

const demand = (value, timing) => ({ kind: 'demand', region: 1, file: 'f1', value, ...timing });
const loss = (timing) => ({ kind: 'loss', rate: 0.5, ...timing });

test('an added event keeps what is left of its time, and is not a planned one afterwards', () => {
  const events = [
    loss({ atMs: 10, forMs: 20 }),
    loss({ atMs: 900, forMs: 500 }),
    loss({ atMs: 1500 }),
    loss({ atMs: 50, forMs: 50 }),
  ];
  expect(eventsToRepeat(events, { plannedCount: 1, cleared: [] }, 1000)).toEqual({
    planned: [loss({ atMs: 10, forMs: 20 })],
    added: [loss({ atMs: 0, forMs: 400 }), loss({ atMs: 500 })],
  });
});

test('a planned change stays under a passing one, and gives way to a lasting one', () => {
  const repeated = (timing) =>
    eventsToRepeat([demand(80, { atMs: 100 }), demand(200, timing)], { plannedCount: 1, cleared: [] }, 1000);
  expect(repeated({ atMs: 900, forMs: 500 })).toEqual({
    planned: [demand(80, { atMs: 0 })],
    added: [demand(200, { atMs: 0, forMs: 400 })],
  });
  expect(repeated({ atMs: 900 })).toEqual({ planned: [], added: [demand(200, { atMs: 0 })] });
});
