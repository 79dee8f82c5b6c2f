import { expect, test } from 'vitest';
import { fixturePath, importedFrom, requestsByCover } from '../../../test/support/import.ts';

const path = (name) => name && fixturePath(`quirks/${name}`);
const read = (name, { users, popularity, ...flags } = {}) =>
  importedFrom(path(name), { radius: '200', ...flags, users: path(users), popularity: path(popularity) });
const each = async (key, name, flags) => (await read(name, flags)).stations.map((station) => station[key]);
const near = (degrees) => expect.closeTo(degrees, 3);

test.each([
  ['log-size.csv', { clipA: 3, clipB: 1 }],
  ['log-times.csv', { 11: 3, 950: 1 }],
  ['page-views.csv', { Harbour: 900, Mill: 120 }],
  ['log-names.txt', { clipA: 3, clipB: 1 }],
])('the popularity in %s', async (popularity, counts) => {
  expect((await read('sites.csv', { popularity })).scenario.catalog.popularity).toEqual(counts);
});

test("a ranking follows Zipf's law", async () => {
  const { clipA, clipD } = (await read('sites.csv', { popularity: 'ranked.csv' })).scenario.catalog.popularity;
  expect(clipA / clipD).toBeCloseTo(4);
});

test.each([
  ['miles.csv', { radiusColumn: '4' }, 'radius', [expect.closeTo(2414, 0), expect.closeTo(3219, 0)]],
  ['merged.xlsx', { where: ['operator=Alpha'] }, 'id', ['A', 'B', 'C']],
  ['escapes.xlsx', {}, 'id', ['a', 'b_x0041_', 'c']],
  ['overpass.json', {}, 'lat', [47.1, 47.101, 47.1025]],
  ['overpass.json', { where: ['operator=Alpha'] }, 'id', ['101', '103']],
  ['wrapped.json', {}, 'lon', [8.2, 8.202]],
  ['towers.kml', {}, 'lon', [8.2, 8.202]],
  ['towers-shp.zip', {}, 'lon', [8.2, 8.202]],
  ['three-d.geojson', {}, 'lat', [48.85, 48.851]],
  ['tiers.csv', { tierColumn: 'type' }, 'tier', ['macro', 'small']],
  ['tiers.csv', { capacityColumn: 'capacity' }, 'capacity', [500, 50]],
])('%s with %j: the %s of each station', async (name, flags, key, values) => {
  expect(await each(key, name, flags)).toEqual(values);
});

test('kilometres are not metres', async () => {
  const [a, b] = (await read('kilometres.csv', { crs: 'local' })).stations;
  expect(Math.hypot(a.x - b.x, a.y - b.y)).toBeCloseTo(316, 0);
});

test('grads are not degrees', async () => {
  const [first] = (await read('grads.csv', { crs: 'EPSG:4807' })).stations;
  expect(first).toMatchObject({ lat: near(48.8583), lon: near(2.2942) });
});

test.each([
  ['hidden-rows.xlsx', {}, 3, /hidden row.*row 3/],
  ['sectors.csv', { radiusColumn: 'Radius' }, 2, /sector.*disc/],
])('%s is warned of', async (name, flags, count, warning) => {
  const { stations, warnings } = await read(name, flags);
  expect([stations.length, warnings]).toEqual([count, [expect.stringMatching(warning)]]);
});

test('of two sheets, the one with the users must be named', async () => {
  const users = 'two-sheets.xlsx';
  await expect(read('sites.csv', { users })).rejects.toThrow('--users-sheet');
  const { scenario } = await read('sites.csv', { users, usersSheet: 'users', usersWeight: 'weight' });
  expect([scenario.users.length, scenario.requests]).toEqual([3, 210]);
});

test("a square's traffic is spread over it", async () => {
  const { users, requests } = (await read('sites.csv', { users: 'grid.geojson', usersWeight: 'traffic' })).scenario;
  const span = (axis) => Math.max(...users.map((user) => user[axis])) - Math.min(...users.map((user) => user[axis]));
  // The square is 152 m by 222 m, and the users stand in the middles of its pieces.
  expect([requests, span('x') / 152, span('y') / 222]).toEqual([400, expect.closeTo(1, 0.8), expect.closeTo(1, 0.8)]);
});

test("a site's traffic is spread over its disc", async () => {
  const covers = requestsByCover(await read('sites.csv', { users: 'traffic-by-site.csv', radius: '50' }));
  expect(covers).toEqual({ A1: expect.closeTo(5000), A2: expect.closeTo(200) });
});
