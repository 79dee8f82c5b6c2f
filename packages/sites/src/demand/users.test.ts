import { expect, test } from 'vitest';
import { imported, requestsByCover, workbook } from '../../../../test/support/import.ts';

const SITES = 'id,name,lat,lon\nA1,Mill Lane,47.1000,8.2000\n007,Old Pier,47.1010,8.2020\nA3,North Hill,47.1025,8.2005';
const read = (users, flags) => imported(SITES, { users, ...flags });
const square = (west, south, side) =>
  [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 0],
  ].map(([x, y]) => [west + x * side, south + y * side]);
const wkt = (ring) => `(${ring.map((corner) => corner.join(' ')).join(', ')})`;
const grid = (properties) =>
  JSON.stringify({
    type: 'FeatureCollection',
    features: [{ type: 'Feature', properties, geometry: { type: 'Polygon', coordinates: [square(8.2, 47.1, 0.002)] } }],
  });
const within = (share, expected) => expect.toSatisfy((value) => Math.abs(value / expected - 1) < share);

test('of two sheets with positions, it asks which holds the users', async () => {
  const book = workbook({
    sites: [
      ['id', 'lat', 'lon'],
      ['A', 47.1, 8.2],
    ],
    users: [
      ['lat', 'lon', 'weight'],
      [47.1001, 8.2001, 5],
      [47.1002, 8.2002, 7],
      [47.1009, 8.2019, 9],
    ],
  });
  await expect(read(book)).rejects.toThrow('choose among "sites", "users" with --users-sheet');
  const { scenario } = await read(book, { usersSheet: 'users', usersWeight: 'weight' });
  expect([scenario.users.length, scenario.requests]).toEqual([3, 210]);
});

test.each([
  ['user_id,altitude', 10, []],
  ['age,Traffic (GB)', 70, []],
  ['age,population density', 10, ['nothing says that "age", "population density" is the traffic']],
  ['population,traffic', 30, ['from "population" and not "traffic"']],
])('users with %s make %d requests', async (header, requests, said) => {
  const { scenario, warnings } = await read(`lat,lon,${header}\n47.1001,8.2,3,7`);
  expect([scenario.requests, warnings]).toEqual([requests, said.map((text) => expect.stringContaining(text))]);
});

test("a polygon's traffic is spread over it", async () => {
  const result = await imported('id,lat,lon\nA1,47.1,8.2', { users: grid({ cellId: 1, traffic: 40 }), radius: '100' });
  expect(result.scenario.requests).toBe(400);
  // A quarter of the disc lies in the square, which is 151.8 m by 222.3 m by PROJ's geod.
  expect(requestsByCover(result).A1).toEqual(within(0.01, (400 * Math.PI * 100 ** 2) / 4 / (151.8 * 222.3)));
});

const LOCAL = { crs: 'local', usersCrs: 'local', radius: '100' };
const disc = Math.PI * 100 ** 2;

test.each([
  ['a hole', `POLYGON (${wkt(square(800, 800, 400))}, ${wkt(square(950, 950, 100))})`, (disc - 1e4) / 15e4],
  [
    'two parts',
    `MULTIPOLYGON ((${wkt(square(1000, 1000, 200).reverse())}), (${wkt(square(0, 0, 200))}))`,
    disc / 4 / 8e4,
  ],
  [
    'a notch',
    'POLYGON Z ((800 800 1, 1200 800 1, 1200 1000 1, 1000 1000 1, 1000 1200 1, 800 1200 1))',
    (0.75 * disc) / 12e4,
  ],
  ['a narrow strip', 'POLYGON ((800 1000, 1200 1000, 1200 1001, 800 1001))', 0.5],
])('a polygon with %s', async (_, shape, share) => {
  const result = await imported('id,x,y\na,1000,1000', { ...LOCAL, users: `shape,traffic\n"${shape}",100` });
  expect(requestsByCover(result).a).toEqual(within(0.01, 1000 * share));
});

test.each([
  [{ bbox: '900,0,2000,1100' }, 0.75 ** 2],
  [{ near: '1000,1000', within: '100' }, disc / 16e4],
])('%j keeps its share of a polygon', async (filter, share) => {
  const users = `shape,traffic\n"POLYGON (${wkt(square(800, 800, 400))})",100\n"POLYGON (${wkt(square(0, 0, 9))})",5`;
  const { scenario, fates } = await imported('id,x,y\na,1000,1000', { ...LOCAL, ...filter, users });
  expect(scenario.requests).toEqual(within(0.001, 1000 * share));
  expect(fates[1].map(([fate]) => fate)).toEqual(['kept', 'filtered', 'changed']);
});

test.each([grid({ cellId: 1, level: 40 }), 'site,level\nA1,40'])(
  'only a header makes a number the traffic',
  async (users) => {
    await expect(read(users)).rejects.toThrow('nothing says that "level" is the traffic: give --users-weight');
    expect((await read(users, { usersWeight: 'level' })).scenario.requests).toBe(400);
  },
);

test.each([
  'site,traffic\nA1,500\n007,20',
  'Traffic (GB);Cell ID\n500;a1\n20;7\n520;Total',
  'mast,requests\nMill Lane,400\nOld Pier,20\nMill Lane,100',
])("a site's traffic is spread over its disc: %j", async (users) => {
  const covers = requestsByCover(await imported(SITES, { users, radius: '50' }));
  expect(covers).toEqual({ A1: expect.closeTo(5000), '007': expect.closeTo(200) });
});

test('overlapping discs share the traffic of a site, and sectors add up', async () => {
  const users = 'cell,traffic\na1,30\na2,70\nlost,5';
  const result = await imported('id,x,y\na1,1000,1000\na2,1000,1000\nb,1100,1000', { ...LOCAL, users });
  // Two discs a radius apart share this lens.
  const lens = 2 / 3 - Math.sqrt(3) / (2 * Math.PI);
  expect(requestsByCover(result)).toEqual({ a1: within(0.005, 1000 * (1 - lens)), 'a1,b': within(0.005, 1000 * lens) });
  expect(result.warnings).toEqual([
    expect.stringContaining('left out the traffic of 1 row'),
    expect.stringContaining('no traffic for 1 station, such as "b"'),
  ]);
});

test('a list of sites may carry its own traffic', async () => {
  const list = 'id,lat,lon,traffic\na,47.1,8.2,5\nb,47.2,8.2,2';
  expect((await imported(list, { users: list })).warnings).toEqual([expect.stringContaining('--users-site')]);
  const { scenario } = await imported(list, { users: list, usersSite: 'id' });
  expect(scenario.hotspots.map(({ share }) => share)).toEqual([5 / 7, 2 / 7]);
});

test('a name that two stations have is refused', async () => {
  const twice = imported('id,lat,lon\na,47.1,8.2\na,47.2,8.2', { users: 'site,traffic\na,1' });
  await expect(twice).rejects.toThrow('several stations are called "a"');
});

test.each([
  'site,traffic\nA1,n/a\nA3,20',
  `shape,traffic\n"POLYGON (${wkt(square(8.2, 47.1, 1e-4))})",\n"POLYGON\u00a0 (${wkt(square(8.2, 47.1, 1e-4))})",20`,
])('a first row without a weight is not taken for the header: %#', async (users) => {
  const { scenario, fates } = await read(users);
  expect([scenario.requests, fates[1][1]]).toEqual([200, ['skipped', 'no usable weight', [2, 2]]]);
});
