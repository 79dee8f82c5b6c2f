import { inlineDocument, parseScenario } from '@faircell/model';
import { DEFAULT_SETTINGS } from '@faircell/runs';
import { expect, test } from 'vitest';
import { WorldKeeper } from '../world/keeper.ts';
import { demandViewOf, networkOf, regionsServedBy } from './map-views.ts';

function worldOf(source) {
  const scenario = parseScenario(inlineDocument(source, 'test'));
  return new WorldKeeper({ scenario, events: [], settings: DEFAULT_SETTINGS }, 0).world;
}

const town = (cache, files) => ({
  window: { width: 1000, height: 1000 },
  catalog: { files },
  requests: 100,
  stations: [{ id: 'a', x: 500, y: 500, radius: 300, cache }],
});

test('users carry the requests of the moment', () => {
  const frames = [{ at: '10s', requests: 300, users: [{ x: 600, y: 500 }] }];
  const world = worldOf({ ...town(['f1'], 1), users: [{ x: 400, y: 500 }], frames });
  expect(demandViewOf(world, 5000).users).toEqual([
    { x: 400, y: 500, requests: expect.closeTo(50, 9) },
    { x: 600, y: 500, requests: expect.closeTo(150, 9) },
  ]);
});

test('frames without positions are shown at the stations', () => {
  const world = worldOf({
    stations: ['a', 'b'].map((id) => ({ id, cache: ['f'] })),
    regions: [
      { coveredBy: ['a'], demand: { f: 10 } },
      { coveredBy: ['a', 'b'], demand: { f: 20 } },
    ],
    frames: [{ at: '10s', demand: [{ f: 30 }, { f: 60 }] }],
  });
  expect(demandViewOf(world, 5000).nearStations).toEqual([40, 20]);
});

test('no view grows with the users or the cache', () => {
  const users = Array.from({ length: 2500 }, (_, user) => ({ x: 20 * (user % 50), y: 20 * Math.floor(user / 50) }));
  const cache = Array.from({ length: 500 }, (_, file) => `f${file + 1}`);
  const world = worldOf({ ...town(cache, 1000), users });
  const spots = demandViewOf(world, 0).users;
  expect(spots).toHaveLength(24 * 24);
  expect(spots.reduce((sum, { requests }) => sum + requests, 0)).toBeCloseTo(100, 9);
  expect(networkOf(world).stations[0]).toMatchObject({ cache: cache.slice(0, 50), cacheSize: 500 });
  expect(regionsServedBy(world, 'a', 0)[0].demand).toHaveLength(50);
});
