import { loadScenario } from '@faircell/model';
import { DEFAULT_SETTINGS } from '@faircell/runs';
import { expect, test } from 'vitest';
import { casePath } from '../../../test/support/cases.ts';
import { statusOf } from './control/status.ts';
import { Coordinator } from './coordinator.ts';

/** A coordinator of the stations a and b, each in a process of its own name, whose calls report nothing. */
function coordinatorWith(events) {
  let nowMs = 0;
  const batches = { a: 0, b: 0 };
  const archive = { create: () => 'run', load() {}, savePlan() {}, saveResult() {} };
  const coordinator = new Coordinator(
    { scenario: loadScenario(casePath('two-stations')), events, settings: DEFAULT_SETTINGS },
    { nowMs: () => nowMs, archive, signalled: false, nudge() {} },
  );
  const call = (id) => {
    const number = ++batches[id];
    const running = coordinator.attempt && { attempt: coordinator.attempt.number, folder: 'run' };
    const batch = { number, ids: number === 1 ? [id] : undefined, atMs: nowMs, reports: [] };
    return coordinator.sync({ instance: id, askedAtMs: nowMs, running, batch });
  };
  const skip = (ms) => {
    nowMs += ms;
  };
  const pass = (ms, callers, listening = true) => {
    for (let step = 0; step < ms / 100; step++) {
      skip(100);
      callers.forEach(call);
      coordinator.tick(listening);
    }
  };
  const story = () => coordinator.attempt.director.timeline.entries.map(({ description }) => description);
  return { coordinator, call, skip, pass, story };
}

test('reading the status changes nothing, even when an event is due', () => {
  const { coordinator, skip, pass } = coordinatorWith([{ kind: 'crash', station: 'a', atMs: 1000 }]);
  pass(100, ['a', 'b']);
  const { attempt } = coordinator;
  const before = JSON.stringify(attempt.memory());
  skip(2000);
  expect(statusOf(coordinator, true)).toEqual(statusOf(coordinator, true));
  expect(JSON.stringify(attempt.memory())).toBe(before);
});

test('a station that is silent for five seconds has vanished, until it calls again', () => {
  const { pass, story } = coordinatorWith([]);
  pass(1000, ['a', 'b']);
  pass(4800, ['a']);
  expect(story()).toEqual([]);
  pass(200, ['a']);
  expect(story()).toEqual(['b stopped reporting']);
  pass(100, ['a', 'b']);
  expect(story()).toEqual(['b stopped reporting', 'b reports again']);
});

test('silence does not count through a pause, nor while the coordinator is cut off or held up', () => {
  const { pass, skip, story } = coordinatorWith([{ kind: 'pause', station: 'b', atMs: 500, forMs: 10_000 }]);
  pass(500, ['a', 'b']);
  pass(14_000, ['a']);
  pass(20_000, [], false);
  skip(60_000);
  pass(4000, []);
  expect(story()).toEqual(['b paused', 'b paused']);
});

test('the run starts without a station that has not come a minute after the last one', () => {
  const { coordinator, pass, story } = coordinatorWith([]);
  pass(60_000, ['a']);
  expect(statusOf(coordinator)).toEqual({ phase: 'waiting', missing: ['b'] });
  pass(5500, ['a']);
  expect(story()).toEqual(['b stopped reporting']);
});
