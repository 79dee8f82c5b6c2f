import { expect, test } from 'vitest';
import { imported } from '../../../../test/support/import.ts';

test.each([
  ['x (km),y (km)', 5000],
  ['X_KM,Y_KM', 5000],
  ['E [km],N [km]', 5000],
  ['x,y\nkm,km', 5000],
  ['Easting in feet,Northing in feet', 1.524],
  ['x (miles),y (miles)', 8046.72],
  ['x (m),y (m)', 5],
])('under %j, 5 units are %d m', async (header, metres) => {
  const [a, b] = (await imported(`${header}\n1.5,1.5\n4.5,5.5`)).stations;
  expect(Math.hypot(a.x - b.x, a.y - b.y)).toBeCloseTo(metres, 2);
});

// The grids' values are PROJ's.
test.each([
  ['X (km),Y (km)\n648.2373,6862.2717', '2154', 48.8584, 'in km, converted to EPSG:2154'],
  ['X (Lambert 93),Y (Lambert 93)\n648237.3,6862271.7', '2154', 48.8584, 'in EPSG:2154'],
  ['x (ft),y (ft)\n988212.2,211939.3', '2263', 40.7484, 'in EPSG:2263'],
  ['x (m),y (m)\n301207.7,64599.2', '2263', 40.7484, 'in m, converted to'],
  ['lat (rad),lon (rad)\n0.852740,0.04', undefined, 48.8584, 'in radians, converted to degrees'],
  ['lat (gon),lon (gon)\n54.2872,-0.047', '4807', 48.8584, 'in grads'],
  ['Breite (Grad),Länge (Grad)\n48.8584,2.3', undefined, 48.8584, 'in degrees'],
  ['id,shape\n1,SRID=2154;POINT Z (648237.3 6862271.7 61)', undefined, 48.8584, 'in EPSG:2154'],
])('%j in %s', async (content, crs, lat, said) => {
  const { stations, accounts } = await imported(content, { crs });
  expect([stations[0].lat, accounts[0].columns.position]).toEqual([
    expect.closeTo(lat, 3.7),
    expect.stringContaining(said),
  ]);
});

test.each([
  ['x (furlongs),y (furlongs)', 'local', 'the unit in "x (furlongs)" is not understood'],
  ['x (furlongs),y (furlongs)', undefined, 'the unit in "x (furlongs)" is not understood'],
  ['x (versts),y (versts)', 'local', 'is not understood'],
  ['x (100 m),y (100 m)', 'local', 'is not understood'],
  ['x (km),y (mi)', 'local', 'are not in one unit'],
  ['x (km),y', 'local', 'are not in one unit'],
  ['x (km),y', undefined, 'are not in one unit'],
  ['lat (km),lon (km)', undefined, 'are lengths'],
])('%j in %s is refused', async (header, crs, message) => {
  await expect(imported(`${header}\n1.55,2.55`, { crs })).rejects.toThrow(message);
});

test("a cell may repeat its header's unit, but not give another", async () => {
  const { stations, fates } = await imported('x (km),y (km)\n0.5 km,1 km\n0.8 km,1 km\n900 m,1 km');
  expect([stations[1].x - stations[0].x, fates[0][1]]).toEqual([300, ['skipped', 'unreadable position', [4, 4]]]);
});
