import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { imported, workbook, zip } from '../../../../test/support/import.ts';

const rows = [
  ['name', 'lat', 'lon'],
  ['Gare d’été', 48.86, 2.35],
  ['Opéra', 48.871, 2.332],
];
const table = (separator, mark = '.') => rows.map((row) => `${row.join(separator).replaceAll('.', mark)}\n`).join('');
const clean = table(',');
const features = rows.slice(1).map(([name, lat, lon]) => ({
  type: 'Feature',
  properties: { name },
  geometry: { type: 'Point', coordinates: [lon, lat, 35] },
}));
const places = ({ stations }) => stations.map(({ name, lat, lon }) => [name, lat, lon]);

test.each(
  Object.entries({
    clean,
    'byte-order mark and CRLF': `\ufeff${clean.replaceAll('\n', '\r\n')}`,
    CR: clean.replaceAll('\n', '\r'),
    'UTF-16 with tabs': iconv.encode(table('\t'), 'utf-16le', { addBOM: true }),
    'UTF-16 without a mark': iconv.encode(clean, 'utf-16be'),
    'UTF-32': iconv.encode(clean, 'utf-32le', { addBOM: true }),
    'Windows-1252 with decimal commas': iconv.encode(table(';', ','), 'windows-1252'),
    'a stray byte': Buffer.concat([Buffer.from([0xe9, 10]), Buffer.from(clean)]),
    bars: table(' | '),
    "Excel's separator line": `sep=;\n${table(';')}`,
    'quoted decimal commas': rows
      .map((row) => row.map((cell) => `"${String(cell).replace('.', ',')}"`).join(', '))
      .join('\n'),
    'titles, empty rows and a footer': `Sites, by latitude and longitude\nExported;2024\n;;\n\n${table(';', ',').replace('35\n', '35\n;;\n')}Source: a, b\n`,
    'trailing separators': clean.replaceAll('\n', ',,\n').replace(',,', ''),
    gzip: gzipSync(clean),
    zip: zip({ 'read me.txt': 'Sites of Paris\nOpen licence\n', 'a/sites.csv': clean }),
    GeoJSON: JSON.stringify({ type: 'FeatureCollection', features }, null, '\t'),
    'gzipped GeoJSON lines': gzipSync(features.map((feature) => JSON.stringify(feature)).join('\n')),
    'JSON records': JSON.stringify(rows.slice(1).map(([name, lat, lon]) => ({ name, lat, lon }))),
    xlsx: workbook({ Notes: [['About'], ['Open data']], Sites: [['Sites'], [], ...rows.map((row) => ['', ...row])] }),
  }),
)('%s gives the same stations', async (_name, content) => {
  expect(places(await imported(content))).toEqual(rows.slice(1));
});

test('a guessed code page is warned of, even far down the file, and can be given', async () => {
  const bytes = iconv.encode(`name,lat,lon\n${'a,52.1,21.1\n'.repeat(20_000)}Łódź,51.7,19.4\n`, 'windows-1250');
  expect((await imported(bytes)).warnings[0]).toMatch(/read as windows-1252.*--encoding/);
  expect((await imported(bytes, { encoding: 'windows-1250' })).stations[1].name).toBe('Łódź');
});

test('a Polish header gives its code page away', async () => {
  const bytes = iconv.encode('Nazwa;Długość;Szerokość\nŁódź;19,4;51,7\n', 'windows-1250');
  expect(places(await imported(bytes))).toEqual([['Łódź', 51.7, 19.4]]);
});

test('OpenCelliD needs no header', async () => {
  const { stations } = await imported('GSM,262,2,1,5,,13.28,52.52,900,7,1,1,1,0\n', { radiusColumn: 'range' });
  expect(stations).toMatchObject([{ lat: 52.52, lon: 13.28, radius: 900 }]);
});

test('every row is accounted for, by the line on which it starts', async () => {
  const lines = [
    'Title',
    'name,lat,lon',
    '"two',
    'lines",48.1,2.1',
    '',
    'b,48.10,2.1',
    'c,#N/A,#N/A',
    'd,48,2,2,2',
    'name,lat,lon',
    'e,0,0',
    'f,91,2',
    'g,48.1,200',
    'h,4x,2',
    'i,48.2,2.2',
  ];
  const { fates, accounts } = await imported(lines.join('\r\n'));
  expect(accounts[0].read).toBe(11);
  expect(fates[0]).toEqual([
    ['kept', 'stations', [3, 3, 14, 14]],
    ['merged', 'at the position of an earlier row', [6, 6]],
    ['skipped', 'empty', [5, 5]],
    ['skipped', 'no position', [7, 7]],
    ['skipped', 'more cells than the header', [8, 8]],
    ['skipped', 'the header again', [9, 9]],
    ['skipped', 'position 0, 0, which stands for unknown', [10, 10]],
    ['skipped', 'position out of range', [11, 12]],
    ['skipped', 'unreadable position', [13, 13]],
  ]);
});

test('features that are not points are skipped', async () => {
  const others = [
    {
      type: 'LineString',
      coordinates: [
        [2, 48],
        [3, 49],
      ],
    },
    null,
  ].map((geometry) => ({ type: 'Feature', id: 1, geometry }));
  const { fates } = await imported(JSON.stringify({ features: [...features, ...others] }));
  expect(fates[0].slice(1)).toEqual([
    ['skipped', 'not a point', [3, 3]],
    ['skipped', 'no position', [4, 4]],
  ]);
});

test('a sheet that is passed over is named, and can be chosen', async () => {
  const book = workbook({ Old: rows.slice(0, 2), New: rows });
  expect((await imported(book)).warnings[0]).toContain('read "Old" and not "New"');
  expect((await imported(book, { sheet: 'new' })).stations).toHaveLength(2);
});

test.each([
  ['', 'is empty'],
  ['lat,lon\n', 'no rows below its header'],
  ['a,b\n1.5,2.5\n', /--lat and --lon.*\nThe columns are 1 "a", 2 "b"/],
  ['<!doctype html><p>Not found', 'a web page'],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'save it as xlsx or CSV'],
  [gzipSync(clean).subarray(0, 40), 'damaged or cut short'],
  [workbook({ Sites: rows }).subarray(0, 300), 'damaged or cut short'],
  [JSON.stringify({ features }).slice(0, -2), 'ends too soon'],
  [`${clean}"open,48.1,2.1\n`, 'sites:4: a quote opens and is never closed'],
  [`${clean}"a,48.1,2.1\nb,48.2,2.2\n"c",48.3,2.3\n`, 'sites:4: a quote opens here and swallows'],
])('refusal %#', (content, message) => expect(imported(content)).rejects.toThrow(message));

test('a row of totals is no station, but a station may be called Total', async () => {
  const { fates } = await imported('name,lat,lon\na,10.1,2\nb,10.2,2\nTotal,10.3,2\nTotal,30.6,6');
  expect(fates[0]).toEqual([
    ['kept', 'stations', [2, 4]],
    ['skipped', 'the total of the rows above', [5, 5]],
  ]);
});
