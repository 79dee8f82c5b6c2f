import { expect, test } from 'vitest';
import { imported } from '../../../../test/support/import.ts';

const first = async (content, flags) => (await imported(content, flags)).stations[0];

test.each([
  ['Standort;Geogr. Länge;Geogr. Breite\nA;13,41;52,52', 52.52, 13.41],
  ['Breitengrad;Längengrad\n52°31\'12"N;13°24\'36"O', 52.52, 13.41],
  ['LATITUD;LONGITUD\n40º25\'12" N;3º42\'36" O', 40.42, -3.71],
  ['Miejscowość;Dł geogr stacji;Szer geogr stacji\nA;21E00\'36";52N13\'48"', 52.23, 21.01],
  ['siec_id;LONGuke;LATIuke\n1;21E0036;52N1348', 52.23, 21.01],
  [
    'NumEstacao,Latitude,Longitude,Latitude Decimal,Longitude Decimal\n1,23S330000,46W374800,-23.55,-46.63',
    -23.55,
    -46.63,
  ],
  [
    'lat_degrees|lat_minutes|lat_seconds|lat_direction|latitude_total_seconds|long_degrees|long_minutes|long_seconds|long_direction\n40|45|0.0|N|146700|73|59|24.0|W',
    40.75,
    -73.99,
  ],
  [
    'LatDeg,LatMin,LatSec,LatDir,LonDeg,LonMin,LonSec,LonDir,latdec,londec\n40,45,0,N,73,59,24,W,40.75,-73.99',
    40.75,
    -73.99,
  ],
  [
    'SID_LAT_N_S,SID_LAT_DEG,SID_LAT_MIN,SID_LAT_SEC,SID_LONG_E_W,SID_LONG_DEG,SID_LONG_MIN,SID_LONG_SEC\nN,51,30,36,W,0,7,48',
    51.51,
    -0.13,
  ],
  [
    'COR_NB_DG_LAT;COR_NB_MN_LAT;COR_NB_SC_LAT;COR_CD_NS_LAT;COR_NB_DG_LON;COR_NB_MN_LON;COR_NB_SC_LON;COR_CD_EW_LON\n48;23;24;N;4;29;24;W',
    48.39,
    -4.49,
  ],
  ['Lat Deg,Min,Sec,Lon Deg,Min,Sec\n51,30,36,-0,7,48', 51.51, -0.13],
  ['Lat,N/S,Long,E/W\n33.87,S,151.21,E', -33.87, 151.21],
  ['Latitude (°S),Longitude (°W)\n23.55,46.63', -23.55, -46.63],
  ['Latitude (N),Longitude (E)\n-23.55,-46.63', -23.55, -46.63],
  ['Operator,Opref,Sitengr,Sitelat,Sitelng\nA,1,TQ3008080950,51.51,-0.13', 51.51, -0.13],
  ['Latitude(Deg),Longitude(Deg),Antenna length\n51.51,-0.13,2.5', 51.51, -0.13],
  ['Широта;Долгота\n55,75;37,62', 55.75, 37.62],
  ['緯度,経度\n35.68,139.77', 35.68, 139.77],
  ['緯度,経度\n35度40分48秒,１３９．７７', 35.68, 139.77],
  ['X,Y\n2.35,48.86', 48.86, 2.35],
  ['id;geo_point_2d\n1;48.86, 2.35', 48.86, 2.35],
  ['id,lnglat\n1,"2.35,48.86"', 48.86, 2.35],
  ['id,WKT\n1,POINT (2.35 48.86)', 48.86, 2.35],
  ['id;where\n1;2°21\'0"E 48°51\'36"N', 48.86, 2.35],
  ['id;where\n1;144.96, -37.81', -37.81, 144.96],
  ['lat lon\n48.86   2.35', 48.86, 2.35],
  ['lat,lon\n-16.8,180.1', -16.8, -179.9],
])('%j is found', async (content, lat, lon) => expect(await first(content)).toMatchObject({ lat, lon }));

test.each([
  [
    'id;coordinates\n1;48.86, 2.35',
    '--lat-lon "coordinates" or --lon-lat "coordinates"',
    { latLon: 'coordinates' },
    48.86,
  ],
  ['lat,lon\n144.96,-37.81', '--lat "lon" --lon "lat"', { lat: 'lon', lon: 'lat' }, -37.81],
  ['lat,lon\n2.35E,48.86N', '--lat "lon" --lon "lat"', { lat: 'lon', lon: 'lat' }, 48.86],
  ['a_lat,a_lon,b_lat,b_lon\n48.86,2.35,48.9,2.4', '--lat "b_lat" --lon "b_lon"', { lat: 'b_lat', lon: 'b_lon' }, 48.9],
  ['lat,lon,lat,lon\n48.86,2.35,48.9,2.4', '--lat 3 --lon 4', { lat: '3', lon: '4' }, 48.9],
  ['48.86,2.35\n48.9,2.4', '--lat and --lon', { lat: '1', lon: '2' }, 48.86],
  ['a,b,c,d\n48,30,2,15', '--lat and --lon', { lat: 'a+b', lon: 'c+d' }, 48.5],
  ['Latitude,Longitude\n48.39N,4.49O', '--letter-o', { letterO: 'west' }, 48.39],
  ['x,y\n10,20', '--crs wgs84 or --crs local', { crs: 'wgs84' }, 20],
  ['x,y\n648237.3,6862271.7', '--crs EPSG:2154', { crs: 'EPSG:2154' }, 48.8584],
])('%j stops and names %s', async (content, advice, flags, lat) => {
  await expect(imported(content)).rejects.toThrow(advice);
  expect((await first(content, flags)).lat).toBeCloseTo(lat, 5);
});

// Eastings and northings computed with PROJ.
test.each([
  ['2154', 648237.3, 6862271.7, 2.2945, 48.8584],
  ['EPSG:27700', 530043.2, 180358.2, -0.1276, 51.5072],
  ['epsg:25832', 691603.0, 5334780.0, 11.5755, 48.1374],
  ['+proj=utm +zone=32 +ellps=GRS80', 691603.0, 5334780.0, 11.5755, 48.1374],
  ['31467', 3477334.8, 5552790.8, 8.6821, 50.1109],
  ['2180', 637382.2, 486757.2, 21.0122, 52.2297],
  ['31983', 333287.9, 7394588.3, -46.6333, -23.5505],
  ['2263', 988212.2, 211939.3, -73.9857, 40.7484],
  ['3857', 255422.6, 6250868.9, 2.2945, 48.8584],
  ['28992', 122096.8, 486744.9, 4.9041, 52.3676],
  ['2056', 2683303.9, 1247925.6, 8.5417, 47.3769],
  ['7855', 320704.4, 5812911.7, 144.9631, -37.8136],
  ['27572', 596916.0, 2428896.9, 2.2945, 48.8584],
  ['5514', -741817.8, -1044492.6, 14.4378, 50.0755],
  ['UTM 60S', 652534.1, 7993550.6, 178.4419, -18.1416],
  ['31370', 148799.2, 171100.2, 4.3517, 50.8503],
  ['3035', 4552036.5, 3273268.3, 13.405, 52.52],
])('%s converts to within 20 m', async (crs, east, north, lon, lat) => {
  const station = await first(`Northing,Easting\n${north},${east}`, { crs });
  expect(Math.hypot(station.lat - lat, station.lon - lon)).toBeLessThan(1.8e-4);
});

test('grids that a file declares need no flag', async () => {
  const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::2154' } };
  const features = [{ type: 'Feature', geometry: { type: 'Point', coordinates: [648237.3, 6862271.7] } }];
  expect((await first(JSON.stringify({ crs, features }))).lat).toBeCloseTo(48.8584, 5);
  expect((await first('id,NGR\n1,TQ 30043 80358')).lat).toBeCloseTo(51.5072, 4);
});

test('a row in another UTM zone is not put in this one', async () => {
  const { fates } = await imported('E,N,Huso\n440000,4474000,30\n430000,4582000,31', { crs: '25830' });
  expect(fates[0]).toEqual([
    ['kept', 'stations', [2, 2]],
    ['skipped', 'not in UTM zone 30', [3, 3]],
  ]);
});

test('thousands marks in metres are told from decimal marks', async () => {
  expect((await first('x;y\n648.237;6.862.272', { crs: '2154' })).lon).toBeCloseTo(2.2945, 4);
});

test.each([
  ['x,y\n5552790.8,3477334.8', '31467', 'If the two are swapped, give --lat "x" --lon "y"'],
  ['x,y\n486757.2,637382.2', '2180', 'both fit here'],
  ['x,y\n530043,180358', '2154', 'outside the area of EPSG:2154'],
  ['lat,lon\n48.86,2.35', '2154', 'look like degrees'],
  ['x,y\n1,2', '999999', 'not among the known EPSG codes'],
  ['x,y\n1,2', '+proj=nonsense', 'not a projection'],
])('%j in %s is refused', (content, crs, message) => expect(imported(content, { crs })).rejects.toThrow(message));

// Geodesic lengths computed with GeographicLib, through PROJ.
const pairs = [
  [2.2, 48.8, 2.5, 48.95, 27614.1],
  [144.8, -37.9, 145.2, -37.7, 41638.9],
  [179.9, -16.8, -179.9, -16.7, 24025.7],
  [15.4, 78.2, 16.0, 78.3, 17630.8],
  [106.7, -0.1, 106.7, 0.2, 33172.3],
];
const apart = ([a, b]) => Math.hypot(a.x - b.x, a.y - b.y);

test.each(pairs)(
  'distances near %d, %d are right to 0.01%%, whatever the outliers',
  async (lon1, lat1, lon2, lat2, metres) => {
    const between = [0.2, 0.4, 0.6].map((share) => `${lon1},${lat1 + share * (lat2 - lat1)}`);
    const { stations, warnings } = await imported(
      ['lon,lat', `${lon1},${lat1}`, `${lon2},${lat2}`, ...between, '-60,5'].join('\n'),
    );
    expect(Math.abs(apart(stations) / metres - 1)).toBeLessThan(1e-4);
    expect(warnings).toEqual([expect.stringMatching(/1 outlier .*\(line 7\)/)]);
  },
);

test('a second city on another continent keeps its distances', async () => {
  const paris = [1, 2, 3].map((step) => `2.3,48.8${step}`);
  const { stations } = await imported(
    ['lon,lat', '15.4,78.2', '15.7,78.25', '16.0,78.3', ...paris, '2.4,48.8'].join('\n'),
  );
  expect(Math.abs(apart([stations[0], stations[2]]) / 17630.8 - 1)).toBeLessThan(1e-4);
});

test('one swapped row is pointed out, and an area too wide for a plane is warned of', async () => {
  const { warnings } = await imported('lat,lon\n48.86,2.35\n48.87,2.36\n48.85,2.34\n2.35,48.86');
  expect(warnings[0]).toContain('swapped (line 5)');
  const equator = Array.from({ length: 300 }, (_, step) => `0.01,${step / 10}`);
  expect((await imported(['lat,lon', ...equator].join('\n'))).warnings[0]).toContain('too wide for a flat map');
});

test('x and y in degrees are never taken in silence', async () => {
  expect((await imported('x,y\n48.86,2.35')).warnings[0]).toContain('if it is the latitude, give --lat "x" --lon "y"');
});

test('columns that are named right but cannot be read show an example', async () => {
  await expect(imported('lat,lon\n(37.81),144.9')).rejects.toThrow(
    'unreadable position (line 2; the first has "(37.81)"',
  );
});

test('small x and y are local metres', async () => {
  const { stations } = await imported('x,y\n0,0\n300,400');
  expect(stations).toMatchObject([
    { x: 150, y: 150, lat: undefined },
    { x: 450, y: 550 },
  ]);
});
