import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { scratch } from '../../../../test/support/faircell.ts';
import { fixture, fixturePath, imported, importedFrom, requestsByCover, zip } from '../../../../test/support/import.ts';

const near = (degrees) => expect.closeTo(degrees, 5);
const SITES = [
  ['Gare d’été', near(48.8584), near(2.2945)],
  ['Opéra', near(48.871), near(2.332)],
];
const places = ({ stations }) => stations.map(({ name, lat, lon }) => [name, lat, lon]);
const gdal = (name) => fixture(`gdal/${name}`);
const geoPackage = gunzipSync(gdal('city.gpkg.gz'));

/** The sites' shapefile in a zip, with some of its files replaced or, as undefined, left out. */
function shapefile(changes = {}) {
  const files = Object.fromEntries(['shp', 'dbf', 'prj', 'cpg'].map((kind) => [kind, gdal(`sites.${kind}`)]));
  const kept = Object.entries({ ...files, ...changes }).filter(([, content]) => content);
  return zip(Object.fromEntries(kept.map(([kind, content]) => [`Data/Sites.${kind.toUpperCase()}`, content])));
}
function patched(bytes, at, value) {
  const copy = Buffer.from(bytes);
  copy[at] = value;
  return copy;
}
const kml = (body) => `<?xml version="1.0"?>\n<kml><Document>${body}</Document></kml>`;
const point = (coordinates) => `<Point><coordinates>${coordinates}</coordinates></Point>`;
const records = [
  { name: 'Gare d’été', lat: 48.8584, lon: 2.2945 },
  { name: 'Opéra', lat: 48.871, lon: 2.332 },
];
const json = JSON.stringify;

test.each(
  Object.entries({
    'a zipped shapefile': shapefile(),
    'a shapefile without its .cpg': shapefile({ cpg: undefined }),
    'a GeoPackage': geoPackage,
    'a zipped GeoPackage': zip({ 'read me.txt': 'It says "open', 'city.gpkg': geoPackage }),
    KML: gdal('sites.kml'),
    KMZ: zip({ 'doc.kml': gdal('sites.kml'), 'files/icon.png': 'x' }),
    'KML in a code page': iconv.encode(gdal('sites.kml').toString().replace('utf-8', 'windows-1252'), 'cp1252'),
    'KML after an empty line': `\n${gdal('sites.kml')}`,
    'a list two wrappers deep': json({ links: [{ rel: 'self' }], 'data.v2': { total: 2, rows: records } }),
    'nested positions': json({ items: records.map(({ name, lat, lon }) => ({ name, location: { lat, lng: lon } })) }),
    "Opendatasoft's records": json({ records: records.map((fields) => ({ recordid: 'x', fields })) }),
    'lines of records that hold lists': records.map((each) => json({ ...each, bands: [{ mhz: 800 }] })).join('\n'),
    'a wrapped collection': json({
      data: {
        features: records.map(({ name, lat, lon }) => ({
          properties: { name },
          geometry: { type: 'Point', coordinates: [lon, lat] },
        })),
      },
    }),
    "Overpass's bounds": json({
      elements: records.map(({ name, lat, lon }, id) => ({
        type: 'way',
        id,
        bounds: { minlat: lat - 0.001, maxlat: lat + 0.001, minlon: lon - 0.002, maxlon: lon + 0.002 },
        tags: { name, type: 'mast' },
      })),
    }),
    // Web Mercator, by PROJ's cs2cs.
    "Esri's features": json({
      spatialReference: { wkid: 102100, latestWkid: 3857 },
      fields: [{ name: 'name' }],
      features: [
        { attributes: { name: 'Gare d’été' }, geometry: { x: 255422.57, y: 6250868.9, z: 61 } },
        { attributes: { name: 'Opéra' }, geometry: { x: 259597.05, y: 6253001.07 } },
      ],
    }),
    'heights in one cell': 'name;lat_lon\nGare d’été;48.8584, 2.2945, 61\nOpéra;48.871 2.332 74.5',
  }),
)('%s gives the same stations', async (_name, content) => {
  expect(places(await imported(content))).toEqual(SITES);
});

test.each(['shp', 'shx', 'dbf'])('a shapefile is found by its .%s file', async (kind) => {
  const result = await importedFrom(fixturePath(`gdal/sites.${kind}`), {
    radiusColumn: 'height',
    radiusUnit: 'km',
    where: ['built=2024-02-14'],
  });
  expect([places(result), result.stations[0].radius, result.warnings]).toEqual([[SITES[0]], 1125, []]);
});

test('deleted records are left out, and a missing .dbf file is warned of', async () => {
  const dbf = gdal('sites.dbf');
  const result = await imported(shapefile({ dbf: patched(dbf, dbf.readUInt16LE(8), 0x2a) }));
  expect([places(result), result.warnings]).toEqual([[SITES[1]], [expect.stringContaining('1 record marked')]]);
  expect((await imported(shapefile({ dbf: undefined }))).warnings).toEqual([expect.stringContaining('no .dbf')]);
});

test('the .cpg file gives the encoding, and --encoding overrides it', async () => {
  const cyrillic = shapefile({ cpg: 'ANSI 1251\r\n' });
  expect((await imported(cyrillic)).stations[1].name).toBe('Opйra');
  expect((await imported(cyrillic, { encoding: 'windows-1252' })).stations[1].name).toBe('Opéra');
});

const ring = (...corners) => corners.flatMap((value, at) => (at % 2 ? [] : [[value, corners[at + 1]]]));
const rings = [
  ring(2.294, 48.858, 2.295, 48.858, 2.295, 48.859, 2.294, 48.859),
  ring(2.29, 48.855, 2.29, 48.862, 2.3, 48.862, 2.3, 48.855),
  ring(2.31, 48.86, 2.312, 48.861, 2.312, 48.86),
];

test.each([
  ['a shapefile', gdal('cells.zip')],
  ['KMZ', gdal('cells.kmz')],
  ['a GeoPackage', geoPackage, 'cells'],
  ["Esri's rings", json({ features: [{ attributes: { traffic: 40 }, geometry: { rings } }] })],
])('polygons in %s spread their traffic around their holes', async (_name, users, usersSheet) => {
  const result = await imported('id,lat,lon\na,48.8585,2.2945', { users, usersSheet, radius: '300' });
  // The hole is a 70th of the polygons, and 73.4 m by 111.2 m by PROJ's geod. It lies within the disc.
  const hole = 73.4 * 111.2;
  const expected = (400 * (Math.PI * 300 ** 2 - hole)) / (70 * hole);
  expect(result.scenario.requests).toBe(400);
  expect(requestsByCover(result).a / expected).toBeCloseTo(1, 1.7);
});

test('of several layers or lists, the others are named, and users must be chosen', async () => {
  expect((await imported(geoPackage)).warnings).toEqual([expect.stringContaining('read "sites" and not "cells"')]);
  const both = json({ sites: records, users: [{ lat: 48.8584, lon: 2.2945, weight: 7 }] });
  await expect(imported(both, { users: both })).rejects.toThrow('choose among "sites", "users" with --users-sheet');
  expect((await imported(both, { users: both, usersSheet: 'users' })).scenario.requests).toBe(70);
});

test('a GeoPackage with changes that are not yet in it is refused', async () => {
  const path = join(scratch(), 'city.gpkg');
  writeFileSync(path, geoPackage);
  writeFileSync(`${path}-wal`, 'changes');
  await expect(importedFrom(path)).rejects.toThrow('close the program that has it open');
});

test('a list far down a JSON file is named, and can be chosen', async () => {
  const long = json({ old: Array(12_000).fill(records[0]), current: records });
  expect((await imported(long)).warnings).toEqual([expect.stringContaining('did not read the list "current"')]);
  expect(places(await imported(long, { sheet: 'current' }))).toEqual(SITES);
});

test("a placemark's folder and data are columns, and its point is found among its shapes", async () => {
  const data = '<ExtendedData><Data name="range"><displayName>R</displayName><value>300</value></Data></ExtendedData>';
  const sector =
    '<Polygon><outerBoundaryIs><LinearRing><coordinates>2,48 3,48 3,49</coordinates></LinearRing></outerBoundaryIs></Polygon>';
  const text = kml(`
    <Folder><name>LTE</name>
      <Placemark><name><![CDATA[A & B]]></name>${data}<MultiGeometry>${sector}${point('\n 2.5, 48.5, 0\n')}</MultiGeometry></Placemark>
      <Placemark>${point('2,5,48,5')}</Placemark>
      <Placemark><LineString><coordinates>2,48 3,49</coordinates></LineString></Placemark>
    </Folder>
    <Placemark>${point('2.6,48.6')}</Placemark>`);
  const { stations, fates } = await imported(text, { where: ['folder=LTE'], radiusColumn: 'range' });
  expect(stations).toMatchObject([{ name: 'A & B', lat: 48.5, lon: 2.5, radius: 300 }]);
  expect(fates[0].at(-1)).toEqual(['skipped', 'not a point', [2, 3]]);
});

const node = { type: 'node', id: 1, lat: 48.1, lon: 2.1 };

test.each([
  [json({ features: [{ attributes: {}, geometry: { x: 2.1, y: 48.1 } }], exceededTransferLimit: true }), 'only a part'],
  [json({ elements: [node], remark: 'runtime error: Query timed out' }), 'only a part'],
  [json({ elements: [node, { type: 'way', id: 2, nodes: [1] }] }), 'may be corners of ways'],
  [kml(`<NetworkLink/><Placemark>${point('2.1,48.1')}</Placemark>`), '1 link to other files'],
])('what a file lacks is warned of: %#', async (content, warning) => {
  expect((await imported(content)).warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  [shapefile({ shp: gdal('sites.shp').subarray(0, 150) }), '.shp file is damaged or cut short'],
  [shapefile({ dbf: gdal('sites.dbf').subarray(0, 500) }), '.dbf file is damaged or cut short'],
  [shapefile({ dbf: patched(gdal('sites.dbf'), 4, 2) }), 'different numbers of records'],
  [shapefile({ prj: undefined }), 'Name their grid'],
  [shapefile({ cpg: 'Klingon' }), 'unknown encoding "Klingon"'],
  [geoPackage.subarray(0, 9000), 'not a GeoPackage, or a damaged one'],
  [gdal('sites.kml').subarray(0, 700), 'not valid KML at'],
  [kml('<Folder>'.repeat(100)), 'levels of nesting'],
  [`<!DOCTYPE kml [<!ENTITY x SYSTEM "other.txt">]><kml>&x;</kml>`, 'declares XML entities'],
  ['[{"lat":NaN}]', 'write null'],
  [`// sites\n${json(records)}`, 'a comment or a code fence'],
  ['{"version":0.6,"elements":[]}', 'has no features'],
  [kml('<NetworkLink/>'), 'holds only 1 link'],
  [`{"a":${'{"a":'.repeat(100)}`, 'levels of nesting'],
])('refusal %#', (content, message) => expect(imported(content)).rejects.toThrow(message));
