import { inlineDocument, parseScenario } from '@faircell/model';
import { DEFAULT_SETTINGS } from '@faircell/runs';
import { expect, test } from 'vitest';
import { WorldKeeper } from '../world/keeper.ts';
import { Observer } from './observer.ts';

/** Two stations with nothing to share. The first has a quarter of the demand, and was last heard at 1 s. */
function watched() {
  const source = {
    stations: ['a', 'b'].map((id) => ({ id, cache: ['f'] })),
    regions: [
      { coveredBy: ['a'], demand: { f: 10 } },
      { coveredBy: ['b'], demand: { f: 30 } },
    ],
  };
  const scenario = parseScenario(inlineDocument(source, 'test'));
  const keeper = new WorldKeeper({ scenario, events: [], settings: DEFAULT_SETTINGS }, 0);
  const observer = new Observer(DEFAULT_SETTINGS);
  const hear = (instance, startedAtMs, atMs) =>
    observer.take({ id: 'a', instance, atMs, samples: [], life: { startedAtMs, round: 0 } }, 0);
  observer.see(keeper.world);
  hear('first', 0, 500);
  observer.foldUpTo(1000);
  const unservedMs = () => {
    observer.foldUpTo(10_000);
    return (observer.measures.tracking(10_000).unserved.mean * 10_000) / 0.25;
  };
  return { keeper, observer, hear, unservedMs };
}

test('a station that vanishes has been down since it was last heard, not since it was missed', () => {
  const { keeper, observer, unservedMs } = watched();
  keeper.setVanished(new Set([0]), 6000);
  observer.see(keeper.world);
  expect(unservedMs()).toBeCloseTo(9000, 6);
});

test('a process that is replaced before anybody misses it leaves an outage', () => {
  const { hear, unservedMs } = watched();
  hear('second', 2500, 3000);
  expect(unservedMs()).toBeCloseTo(1500, 6);
});
