import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Agenda } from './agenda.ts';
import { linkStateAt } from './link-state.ts';
import { OutgoingFaults } from './outgoing-faults.ts';
import { activeEvents, cutShort, endMs, fromNow, isActive, nextBoundaryMs } from './timing.ts';

const MOMENTS = Array.from({ length: 70 }, (_, ms) => ms);
const upTo = (max, min = 0) => fc.integer({ min, max });
const check = (property) => fc.assert(property, { seed: 1, numRuns: 60 });

const timing = fc.oneof(
  fc.record({ atMs: upTo(20), forMs: upTo(20) }, { requiredKeys: ['atMs'] }),
  fc.record(
    { atMs: upTo(20), everyMs: upTo(9, 5), forMs: upTo(4), times: upTo(5, 1), untilMs: upTo(60) },
    { requiredKeys: ['atMs', 'everyMs', 'times'] },
  ),
);
const scope = fc.constantFrom({}, { to: 'b' }, { station: 'c' });
const fault = fc.tuple(fc.constantFrom('loss', 'corrupt'), scope, timing);
const faults = fc
  .array(fault, { maxLength: 6 })
  .map((list) => list.map(([kind, links, times], id) => ({ id, kind, ...links, ...times })));

/** Each occurrence as an event of its own, as a user without `every` would list them. */
function writtenOut(events) {
  return events.flatMap(({ atMs, forMs = Infinity, everyMs = 0, times = 1, untilMs = Infinity, ...fault }) =>
    Array.from({ length: times }, (_, index) => atMs + index * everyMs)
      .map((startMs) => ({ ...fault, startMs, endMs: Math.min(startMs + forMs, untilMs) }))
      .filter(({ startMs, endMs }) => startMs < endMs),
  );
}

/** The ids of the events that hold, in the order in which they last began. */
function holding(events, nowMs) {
  const occurrences = writtenOut(events).filter(({ startMs, endMs }) => startMs <= nowMs && nowMs < endMs);
  const ids = occurrences.sort((a, b) => a.startMs - b.startMs).map(({ id }) => id);
  return ids.filter((id, index) => ids.lastIndexOf(id) === index);
}

const idsOf = (events) => [...events].map(({ id }) => id);

test('a recurring event holds when its occurrences, written out, would', () => {
  check(
    fc.property(faults, upTo(30), (events, resumedAtMs) => {
      const [agenda, resumed] = [new Agenda(events), new Agenda(events, resumedAtMs)];
      for (const nowMs of MOMENTS) {
        agenda.advance(nowMs);
        resumed.advance(nowMs);
        expect(idsOf(activeEvents(events, nowMs))).toEqual(holding(events, nowMs));
        expect(idsOf(agenda.inForce)).toEqual(holding(events, nowMs));
        expect(idsOf(resumed.inForce)).toEqual(holding(events, Math.max(nowMs, resumedAtMs)));
        expect(agenda.nextMs).toBe(nextBoundaryMs(events, nowMs));
      }
    }),
  );
});

test('an agenda gives each start and end once, in the order of time', () => {
  const agenda = new Agenda([{ id: 'x', atMs: 1, forMs: 2, everyMs: 10, times: 2 }]);
  const told = (nowMs) => agenda.advance(nowMs).map(({ atMs, phase, event }) => `${atMs} ${phase} ${event.id}`);
  expect(told(1)).toEqual(['1 start x']);
  agenda.add({ id: 'y', atMs: 1, everyMs: 10, untilMs: 15 });
  expect(told(Infinity)).toEqual(['1 start y', '3 end x', '11 start x', '11 start y', '13 end x', '15 end y']);
});

test('no occurrence is missed or repeated where times are not whole', () => {
  const event = { atMs: 0.7, forMs: 0.3, everyMs: 1.1, times: 20_000 };
  const phases = new Agenda([event]).advance(Infinity).map(({ phase }) => phase);
  expect(phases.join('')).toBe('startend'.repeat(20_000));
  expect(endMs(event)).toBeCloseTo(0.7 + 19_999 * 1.1 + 0.3);
});

test("a station's links follow their faults through time", () => {
  check(
    fc.property(faults, (events) => {
      const outgoing = new OutgoingFaults('a', events);
      let states = [];
      for (const nowMs of MOMENTS) {
        if (outgoing.advance(nowMs)) states = ['b', 'c', 'd'].map((to) => outgoing.stateTo(to));
        expect(states).toEqual(['b', 'c', 'd'].map((to) => linkStateAt(events, 'a', to, nowMs)));
      }
    }),
  );
});

test('clearing an event keeps its past, and a restart keeps its future', () => {
  check(
    fc.property(timing, upTo(50), (event, nowMs) => {
      const [past, future] = [cutShort(event, nowMs), fromNow(event, nowMs)];
      const holds = (ms) => holding([event], ms).length > 0;
      expect(MOMENTS.filter((ms) => isActive(past, ms))).toEqual(MOMENTS.filter((ms) => ms < nowMs && holds(ms)));
      expect(MOMENTS.filter((ms) => future.some((part) => isActive(part, ms)))).toEqual(
        MOMENTS.filter((ms) => holds(ms + nowMs)),
      );
    }),
  );
});
