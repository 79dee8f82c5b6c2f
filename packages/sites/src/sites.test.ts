import { expect, test } from 'vitest';
import { imported } from '../../../test/support/import.ts';
import { describeAccount } from './account.ts';

const withRadius = (header, rows, flags = {}) =>
  imported([`lat;lon;${header}`, ...rows.map((row, index) => `40.1${index};-88.2;${row}`)].join('\n'), {
    radius: undefined,
    radiusColumn: '3',
    ...flags,
  });

test.each([
  ['Radius (mi)', ['1.5', '2'], [2414.016, 3218.688]],
  ['range_miles', ['1'], [1609.344]],
  ['RadiusFt', ['1000'], [304.8]],
  ['Reach in yards', ['100'], [91.44]],
  ['Range [nautical miles]', ['1'], [1852]],
  ['Reichweite in Kilometern', ['1,5'], [1500]],
  ['Rayon (mètres)', ['300'], [300]],
  ['Radius (max)', ['300'], [300]],
  ['radius', ['2 mi', '500ft', "100'", '3e2'], [3218.688, 152.4, 30.48, 300]],
  ['radius;unit', ['2;km', '100;ft'], [2000, 30.48]],
])('radii under %j', async (header, rows, metres) => {
  const { stations, warnings } = await withRadius(header, rows);
  expect([stations.map(({ radius }) => radius), warnings]).toEqual([metres, []]);
});

test('a row of units under the header counts', async () => {
  const { stations } = await imported('lat,lon,reach\ndeg,deg,km\n40.1,-88.2,2', { radiusColumn: 'reach' });
  expect(stations[0].radius).toBe(2000);
});

test.each(['Radius (cubits)', 'radius_deg', 'Reach in spans', 'Area (km²)', 'Radius (100 m)', 'Radius (km or mi)'])(
  'the unit of %j is not understood, until a flag gives it',
  async (header) => {
    await expect(withRadius(header, ['2'])).rejects.toThrow(/unit in .* is not understood: give --radius-unit/);
    expect((await withRadius(header, ['2'], { radiusUnit: 'km' })).stations[0].radius).toBe(2000);
  },
);

test('radii that look too small for metres get a warning', async () => {
  expect((await withRadius('radius', ['1.5', '2'])).warnings).toEqual([expect.stringContaining('--radius-unit')]);
});

test('sectors become discs, and the summary says what each column was taken for', async () => {
  const { stations, warnings, accounts } = await imported(
    `SiteID,CellName,Latitude,Longitude,Azimuth,Beamwidth,Radius (ft)
S1,S1_A,47.1000,8.2000,270,65,400
S2,S2_A,47.1000,8.2040,90,65,400
S2,S2_B,47.1000,8.2040,30,65,500`,
    { radiusColumn: '7' },
  );
  expect(stations.map(({ id }) => id)).toEqual(['S1', 'S2']);
  expect(warnings).toEqual([expect.stringMatching(/sectors became whole discs.*"Azimuth", "Beamwidth"/)]);
  expect(describeAccount(accounts[0]).slice(2, 5)).toEqual([
    '  radius: "Radius (ft)", in ft; the largest where rows are merged',
    '  id: "SiteID"',
    '  not used: "CellName", "Azimuth", "Beamwidth"',
  ]);
});

test('antennas that face all ways lose nothing', async () => {
  expect((await imported('lat,lon,azimuth,beamwidth\n47.1,8.2,0,360\n47.2,8.2,,')).warnings).toEqual([]);
});

test('tiers and capacities come from their columns', async () => {
  const { stations, fates } = await imported(
    `id,lat,lon,capacity,type
A,47.100,8.200,500,macro
B,47.101,8.202,50,small
C,47.101,8.202,300,macro
C,47.101,8.202,200,Macro
D,47.102,8.202,n/a,`,
    { tierColumn: 'type', capacityColumn: 'capacity' },
  );
  expect(stations.map(({ id, tier, capacity }) => [id, tier, capacity])).toEqual([
    ['A', 'macro', 500],
    ['B', 'small', 50],
    ['C', 'macro', 500],
    ['D', undefined, undefined],
  ]);
  expect(fates[0].filter(([fate]) => fate === 'changed').map(([, reason, [line]]) => [reason, line])).toEqual([
    ['capacity is the sum of the rows at this position', 4],
    ['no capacity above zero, so the station has no limit', 6],
    ['no tier', 6],
  ]);
});

test('a capacity in another unit gets a warning', async () => {
  const { warnings } = await imported('lat,lon,Capacity (Mbps)\n47.1,8.2,100', { capacityColumn: '3' });
  expect(warnings).toEqual([expect.stringContaining('is taken for requests')]);
});
