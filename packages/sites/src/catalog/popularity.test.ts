import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { imported, workbook } from '../../../../test/support/import.ts';

const read = (popularity, flags) => imported('lat,lon\n47.1,8.2', { popularity, ...flags });
const counts = async (popularity, flags) => (await read(popularity, flags)).scenario.catalog.popularity;
const log = (line, header = '') => header + ['clipA', 'clipA', 'clipB', 'clipA'].map(line).join('\n');
const ROWS = { popularityCount: 'rows' };

test.each([
  ['names alone', log((file) => file)],
  ['names under a header', log((file) => file, 'video\n')],
  ['sizes', log((file, at) => `${file},${at === 2 ? 90000 : 100}`, 'video,size\n')],
  ['Unix times', log((file, at) => `170000000${at},${file}`, 'time,object\n')],
  ['a row of totals', `${log((file, at) => `170000000${at},${file}`, 'time,object\n')}\nTotal,4`],
  ['Unix times, spaces and no header', log((file, at) => `170000000${at}  ${file}`)],
  ['dates, addresses and no header', log((file, at) => `2024-02-14T08:00:0${at}Z\t10.0.0.${at}\t${file}`)],
  ['ratings', log((file, at) => `${at},${file},4.5,170000000${at}`, 'userId,movieId,rating,timestamp\n')],
  ['ids of requests', log((file, at) => `${at},Ann,${file}`, 'id,name,url\n')],
  ['users', log((file, at) => `u${at},${file}`, 'user,video\n')],
  [
    'a header in a comment',
    log((file, at) => `${at} ${file} 200`, '#Version: 1.0\n#Fields: time cs-uri-stem sc-status\n'),
  ],
  ['gzip', gzipSync(log((file) => file))],
  ['a trace', log((file, at) => `${at} ${file} 512`), { ...ROWS, popularityId: '2' }],
  ['any header', log((file) => `${file},7`, 'thing,cost\n'), ROWS],
])('a log with %s counts its rows', async (_, popularity, flags) => {
  expect(await counts(popularity, flags)).toEqual({ clipA: 3, clipB: 1 });
});

test.each([
  ['time,object\n1700000000,11\n1700000001,11\n1700000002,11\n1700000003,950', { 11: 3, 950: 1 }],
  ['11\n950\n11\n11', { 11: 3, 950: 1 }],
  ['Up\n1917\nUp\nUp', { Up: 3, 1917: 1 }],
  ['Old Mill\nUp\nOld Mill\nMe, Myself', { 'Old Mill': 2, Up: 1, 'Me, Myself': 1 }],
  ['Old Mill\nNew Pier\nOld Mill', { 'Old Mill': 2, 'New Pier': 1 }, { popularityId: 'line' }],
  ['café\ncafe\u0301\ncafé', { café: 3 }],
  [
    log((file) => `10.0.0.1 - - [14/Feb/2024:08:00:00 +0100] "GET /${file} HTTP/1.1" 200 512 "-" "Zed/5 (X11; Linux)"`),
    { '/clipA': 3, '/clipB': 1 },
  ],
  ['Page,Edits,Editors,Views\nHarbour,3,2,900\nMill,?,?,120', { Harbour: 900, Mill: 120 }],
  ['Rank,Title,Year,Total views (2024)\n1,a,1999,900\n2,b,2001,120', { a: 900, b: 120 }],
  ['video,avg view duration,view_count\na,3,900\nb,70,120', { a: 900, b: 120 }],
  ['date,video,views\n2024-01-01,a,5\n2024-01-02,a,6', { a: 11 }],
  ['rank,title\n1,clipA\n2,clipB\n4,clipD', { clipA: 1, clipB: 0.5, clipD: 0.25 }],
  ['title,Position,rating\nb,2,9\na,1,3', { a: 1, b: 0.25 }, { zipf: '2' }],
])('%j gives %j', async (popularity, expected, flags) => {
  const { scenario, warnings } = await read(popularity, flags);
  expect([scenario.catalog.popularity, warnings]).toEqual([expected, []]);
});

test.each([
  'video,size\na,100\nb,90000',
  'title,rating\na,4.5\nb,3',
  'title,year\na,1999\nb,2001',
  'title,id\na,7\nb,9',
  'title,popularity\na,1\nb,2\nc,3',
  'day,video,minutes watched\nMon,a,5\nTue,a,6',
  'video,views 2023,views 2024\na,5,6\nb,1,2',
  'date,video,views\nMon,a,1.2K\nTue,a,3K',
  'video,downloads in bytes\na,100\nb,900',
  '1,clipA\n2,clipB\n3,clipC',
  'clipA,100\nclipA,100\nclipB,90000',
  '1700000000 11 512\n1700000001 11 512',
  'clipA\nclipB\nclipC',
])('nothing in %j is certain to be a count', async (popularity) => {
  await expect(read(popularity)).rejects.toThrow('--popularity-count rows');
});

test.each([
  ['  30 a\n  10 b', 'column 1 is taken for the requests'],
  ['file,views,downloads\na,30,1\nb,10,2', 'from "views" and not "downloads"'],
  ['file,views\nc,1.2M\na,30\nb,10', 'left out line 2, with no usable count'],
])('%j is read with a warning', async (popularity, warning) => {
  const { scenario, warnings } = await read(popularity);
  expect([scenario.catalog.popularity, warnings]).toEqual([{ a: 30, b: 10 }, [expect.stringContaining(warning)]]);
});

test('--files keeps the most popular, and says what share of the requests it drops', async () => {
  const { scenario, warnings } = await read([...'dabacbaa'].join('\n'), { files: '2' });
  expect(scenario.catalog.popularity).toEqual({ a: 4, b: 2 });
  expect(warnings).toEqual([expect.stringContaining('drops 2 files with 25% of the requests')]);
});

test('a sheet of notes is passed over', async () => {
  const book = workbook({
    Notes: [['Exported today'], ['By the portal']],
    Views: [
      ['file', 'views'],
      ['a', 3],
    ],
  });
  expect(await counts(book)).toEqual({ a: 3 });
});

test('--zipf cannot override counts', async () => {
  await expect(read('file,views\na,3', { zipf: '1' })).rejects.toThrow('--popularity or --zipf, not both');
});
