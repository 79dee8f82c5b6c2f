import { parseScenario, scenarioDocument, textDocument } from '@faircell/model';
import { expect, test } from 'vitest';
import { imported } from '../../../test/support/import.ts';
import { jsonText, yamlText } from './scenario-text.ts';

// A hundredth of a degree of latitude is 1,112 m here.
const sites = `id,Opérateur,net,lat,lon,range
a,Télé,01,48.80,2.35,500
b,Other,2,48.80,2.35,800
c,TELE,1,48.81,2.35,0
d,Third,3,48.82,2.35,236000
e,Other,2,48.83,2.35,1.2 km
f,Other,2,48.84,2.35,300
`;
const column =
  (key) =>
  async (flags, content = sites) =>
    (await imported(content, flags)).stations.map((station) => station[key]);
const [ids, radii] = [column('id'), column('radius')];
const loaded = ({ scenario }) => parseScenario(textDocument(yamlText(scenario, ['a\nb']), 'city.yaml'));
const demandOf = (scenario, id) =>
  scenarioDocument(scenario).regions.find(({ coveredBy }) => coveredBy.join() === id).demand;

test.each([
  [{}, 'acdef'],
  [{ merge: false }, 'abcdef'],
  [{ where: ['operateur=tele'] }, 'ac'],
  [{ where: ['net=1,3'] }, 'acd'],
  [{ where: ['net!=1', 'id!=e'] }, 'bdf'],
  [{ bbox: '2.3,48.81,2.4,48.825' }, 'cd'],
  [{ near: '48.82, 2.35', within: '1.12km' }, 'cde'],
  [{ near: '48.82, 2.35', within: '1110' }, 'd'],
])('%j keeps %s', async (flags, kept) => expect((await ids(flags)).join('')).toBe(kept));

test('a box can cross the antimeridian', async () => {
  expect(await ids({ bbox: '179,-17,-179,-16' }, 'id,lat,lon\na,-16.5,179.9\nb,-16.5,-179.9\nc,-16.5,178')).toEqual([
    'a',
    'b',
  ]);
});

test.each([
  [{ where: ['net=9'] }, '"net" holds "01", "2", "1", "3"'],
  [{ where: ['operator=a'] }, 'did you mean "Opérateur"'],
  [{ bbox: '48,2,49,3' }, 'longitude 2.3500 to 2.3500, latitude 48.8000 to 48.8400'],
  [{ bbox: '2.4,48,2.3,49' }, 'WEST (2.4) lies east of EAST'],
  [{ cacheSize: '7' }, 'only 6 files'],
  [{ users: 'x,y\n100,200' }, 'the users are in metres on a local plane'],
  [{ popularity: 'a,b\n1,2' }, '--popularity-id and --popularity-count'],
  [{ popularity: 'file;views\na;1,500\nb;900' }, '"1,500" can be 1500 or 1.5: give --decimal'],
])('%j is refused', (flags, message) => expect(imported(sites, flags)).rejects.toThrow(message));

test('zero and absurd radii give way to the flag, or to the median', async () => {
  expect(await radii({ radiusColumn: 'range' })).toEqual([800, 150, 150, 1200, 300]);
  expect(await radii({ radiusColumn: 'range', radius: undefined })).toEqual([800, 800, 800, 1200, 300]);
  expect((await imported(sites, { radiusColumn: 'range' })).fates[0].slice(2)).toEqual([
    ['changed', 'radius zero or below 1 m, set to 150 m', [4, 4]],
    ['changed', 'radius above 35 km, set to 150 m', [5, 5]],
  ]);
  expect(await radii({ radiusColumn: 'Radius (km)' }, 'lat;lon;Radius (km)\n48,8;2,3;1,500')).toEqual([1500]);
});

test('ids stay text and become unique', async () => {
  const given = ['007', '1.10', 'null', '__proto__', '../x', '=1+1', 'a: b #c', '“q”', 'a', 'a', 'a-2', '', 's12'];
  const result = await imported(['id,lat,lon', ...given.map((id, index) => `${id},48.${10 + index},2`)].join('\n'));
  const unique = [...given.slice(0, 9), 'a-3', 'a-2', 's12-2', 's12'];
  expect(loaded(result).stations.map(({ id }) => id)).toEqual(unique);
  expect(JSON.parse(jsonText(result.scenario)).stations.map(({ id }) => id)).toEqual(unique);
});

test("the defaults are the paper's: two sets of three files, and 1,600 requests a square kilometre", async () => {
  const grid = Array.from({ length: 200 }, (_, index) => `${48 + index / 200},2`);
  const result = await imported(['lat,lon', ...grid].join('\n'));
  const holding = (files) => result.stations.filter(({ cache }) => cache.join() === files).length;
  expect(holding('f1,f2,f3') + holding('f4,f5,f6')).toBe(200);
  expect(Math.abs(holding('f1,f2,f3') - 100)).toBeLessThan(25);
  const requests = 1600 * Math.PI * 0.15 ** 2;
  expect(demandOf(loaded(result), 's1').f1 / (requests / 2.45)).toBeCloseTo(1, 2);
  const reversed = await imported(['lat,lon', ...grid.toReversed()].join('\n'));
  expect(reversed.stations.map(({ cache }) => cache).reverse()).toEqual(result.stations.map(({ cache }) => cache));
});

test('users and popularity set the demand', async () => {
  const result = await imported(sites, {
    users: 'Latitude;Longitude;Weight\n48,8;2,35;1,5\n48,8;2,35;0,5\n48,8101;2,35;6\n48,9;2,35;2\n48,9;2,36;-1',
    popularity: 'Views in May\n\nvideo,views\n__proto__,200\n007,"1,000.0"\n007,600\nnone,0\nthird,200\nTotal,2000',
    placement: 'most-popular',
    cacheSize: '1',
  });
  const scenario = loaded(result);
  expect(scenario.stations[0].cache).toEqual(['007']);
  expect(demandOf(scenario, 'a')).toEqual({
    '007': expect.closeTo(16),
    ['__proto__']: expect.closeTo(2),
    third: expect.closeTo(2),
  });
  expect(demandOf(scenario, 'c')['007']).toBeCloseTo(48);
  expect(result.warnings).toEqual(['no station covers 1 of the 3 user positions']);
  expect(result.fates[1].at(-1)).toEqual(['skipped', 'no usable weight', [6, 6]]);
});

test('cooperative placement gives two stations at one place different files', async () => {
  const result = await imported(sites, { merge: false, where: ['id=a,b'], placement: 'cooperative', cacheSize: '2' });
  expect(
    loaded(result)
      .stations.flatMap(({ cache }) => cache)
      .sort(),
  ).toEqual(['f1', 'f2', 'f3', 'f4']);
});

test.each(['a,30\nb,10', 'Titel;Abrufe\na;30\nb;10', 'share\tfile\n30 %\ta\n10 %\tb'])(
  'popularity %j is read',
  async (popularity) => {
    expect((await imported(sites, { popularity })).scenario.catalog).toEqual({ popularity: { a: 30, b: 10 } });
  },
);
