import { expect, test } from 'vitest';
import { imported, requestsByCover, workbook } from '../../../../test/support/import.ts';

const SITES = 'id,lat,lon\na,47.1,8.2\nb,47.2,8.2';
const read = (users, flags) => imported(SITES, { users, usersTime: '4', step: '1h', ...flags });

/** The first time has weight 1, the next 2, then 4, so that each sum says which rows are in it. */
const timed = (times, header = 'when') =>
  [`lat;lon;weight;${header}`, ...times.map((time, index) => `47.1;8.2;${2 ** index};${time}`)].join('\n');
const sums = ({ scenario: { requests, frames = [] } }) =>
  Object.fromEntries([['0', requests / 10], ...frames.map((frame) => [frame.at, frame.requests / 10])]);

test.each([
  [['9', '8', '9']],
  [['09:00', '8:59:59', '09:30']],
  [['1 pm', '12:15 PM', '1:30p.m.']],
  [['1:00 AM', '12:00 AM', '1am']],
  [['9h', '8h30', '9.15 Uhr']],
  [['0900', '0830', '0945']],
  [['09:00-10:00', '08:00 - 09:00', '9-10']],
  [['2024-02-14 09:00-10:00', '2024-02-14 08:00-09:00', '2024-02-14 09:00-10:00']],
  [['2024-03-01', '2024-02-29 23:59', '2024-02-29 24:00']],
  [['2024-02-14T09:00:00.000Z', '2024-02-14T09:30+01:00', '2024-02-14 04:10:00 -0500']],
  [['2024-02-14T09:00+05:30', '2024-02-14T08:45+05:30', '2024-02-14T09:45+05:30']],
  [['2024-10-27 02:00 CET', '2024-10-27 02:00 CEST', '2024-10-27T01:30Z']],
  [['2024-03-31T03:00+02:00', '2024-03-31T01:00+01:00', '2024-03-31T03:10+02:00']],
  [['01/03/2024 00:10', '29/02/2024 23:00', '1/3/24 0:20']],
  [['3/1/2024 12:10:00 AM', '2/29/2024 11:00:00 PM', '3/1/2024 0:20']],
  [['01/02/2024 09:00', '01/02/2024 08:00', '01/02/2024 09:30']],
  [['02.03.2024 00:00', '01.03.2024 23.15', '2.3.2024']],
  [['Wed, 14 Feb 2024 09:00:00 GMT', 'Wed Feb 14 08:00:00 UTC 2024', '[14/Feb/2024:10:00:00 +0100]']],
  [['February 14th, 2024 at 9:00 AM', 'mer. 14 févr. 2024 08:00', '14. Februar 2024, 9 Uhr']],
  [['14-Feb-24 09:00', '2024年2月14日 8時30分', '14 de febrero de 2024 9:05']],
  [['2024021409', '202402140830', '20240214091500']],
  [['1707901200', '1707901199', '1707903000.5']],
  [['1707901200000', '1707897600000', '1707903000000']],
  [['45336,0833', '45336,0417', '45336,1042'], {}, 'Date'],
  [['1.25', '0.5', '1'], {}, 'hours'],
  [['930', '800', '900'], { usersTimeAs: 'hhmm' }],
  [['9.30', '8.59', '9'], { usersTimeAs: 'hhmm' }],
  [['02/01/2024 00:00', '01/01/2024 23:00', '02/01/2024'], { usersTimeAs: 'day-first' }],
  [['2024-02-14 00:00:00;9', '2024-02-14;8', '2024-02-14;9:30'], { usersTime: 'day+hour' }, 'day;hour'],
  [['2019;November;1;0', '2019;October;31;23', '2019;11;1;0'], { usersTime: '4+5+6+7' }, 'y1;m1;d1;h1'],
])('%j are the second hour, the first and the second', async (times, flags, header) => {
  const result = await read(timed(times, header), flags);
  expect([sums(result), result.warnings]).toEqual([{ 0: 2, '1h': 5 }, []]);
});

test.each([
  [['0', '1', '2'], { step: '10s' }, { 0: 1, '10s': 2, '20s': 4 }],
  [['0', '15', '30'], { step: '15min' }, { 0: 1, '15min': 2, '30min': 4 }, 'minute'],
  [['20240228', '20240229', '20240301'], { step: '1d' }, { 0: 1, '24h': 2, '48h': 4 }],
  [['2024-03-31T00:30+01:00', '2024-04-01T00:30+02:00'], { step: '1 day' }, { 0: 1, '24h': 2 }],
  [['8', '13'], { emptySteps: 'zero' }, { 0: 1, '1h': 0, '4h': 0, '5h': 2 }],
  [['8', '13'], { emptySteps: 'skip' }, { 0: 1, '5h': 2 }],
])('%j with %j give %j', async (times, flags, expected, header) => {
  const result = await read(timed(times, header), flags);
  expect([sums(result), result.warnings]).toEqual([expected, []]);
});

test("a workbook's times are fractions of a day", async () => {
  const rows = [1, 2].map((hour) => [47.1, 8.2, hour, hour / 24]);
  expect(sums(await read(workbook({ Counts: [['lat', 'lon', 'weight', 'time'], ...rows] })))).toEqual({
    0: 1,
    '1h': 2,
  });
});

test('a late row settles that the day comes first', async () => {
  const days = Array.from({ length: 1300 }, (_, row) => `47.1;8.2;1;${1 + Math.floor(row / 100)}/02/2024`);
  const { scenario } = await read(['lat;lon;weight;day', ...days].join('\n'), { step: '1d' });
  expect(scenario.frames.map(({ at }) => at)).toEqual(Array.from({ length: 12 }, (_, day) => `${24 * (day + 1)}h`));
});

test('a date that a spreadsheet has rewritten, far down the file, is not guessed', async () => {
  const users = `${timed(['2024-02-01'])}${'\n47.1;8.2;1;2024-02-01'.repeat(1000)}\n47.1;8.2;1;03/02/2024`;
  await expect(read(users, { step: '1d' })).rejects.toThrow('whether "03/02/2024" has the day or the month first');
});

test.each([
  [['01/02/2024', '02/02/2024'], '"01/02/2024" has the day or the month first: give --users-time-as day-first'],
  [['13/02/2024', '02/14/2024'], '"13/02/2024" in row 2 has the day first, and "02/14/2024" in row 3 the month'],
  [['2024-02-14 08:00Z', '2024-02-14 09:00'], 'may be in different time zones'],
  [['2024-02-14 08:00 IST', '2024-02-14 09:00 BST'], 'may be in different time zones'],
  [['2024-02-14 08:00', '09:00'], 'only one has a date'],
  [['45336.375', '45336.5'], '--users-time-as spreadsheet or seconds'],
  [['0.375', '0.5'], '--users-time-as spreadsheet or hours'],
  [['8.30', '9.00'], '--users-time-as hhmm or hours'],
  [['800', '900'], '--users-time-as hhmm or steps'],
  [['1.71E+09', '1.71E+09'], 'has lost its last digits'],
  [['morning', 'noon'], 'cannot read 2 times such as "morning"'],
  [['2023-02-29', '2023-03-01'], 'cannot read 1 time such as "2023-02-29"'],
])('%j are refused', (times, message) => expect(read(timed(times))).rejects.toThrow(message));

const night = (day, hours) => hours.map((hour) => `2024-${day} 0${hour}:00`);

test.each([
  [['08:00', '10:00'], {}, 'no row falls into 1 step, first at 09:00, so demand is zero there'],
  [['08:00', '09:00', '10:00'], { step: '15min' }, 'The rows come every 1h'],
  [['2024-02-14', '2024-02-14'], {}, 'all rows fall into one step'],
  [['8', '9'], { step: '2h' }, 'each number counts one step of 2h: if they are hours', 'HourDay'],
  [night('10-27', [1, 2, 2, 3]), {}, 'the hour from 2024-10-27 02:00 is counted twice if daylight saving'],
  [night('03-31', [1, 3]), { emptySteps: 'skip' }, 'the hour from 2024-03-31 02:00 is missing if daylight saving'],
  [[...night('03-24', [1, 3]), ...night('03-31', [1, 3])], { emptySteps: 'skip' }, 'and 1 other hour may be, too'],
  [['8', '9'], { usersTime: undefined, step: undefined }, 'rows of all times are added up', 'hour'],
])('%j with %j get a warning', async (times, flags, warning, header) => {
  expect((await read(timed(times, header), flags)).warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ['positions', 'lat,lon,count,hour\n47.1,8.2,0,0\n47.1,8.2,6,1\n47.2,8.2,2,2\n47.2,8.2,2,2\n47.1,8.2,0,3'],
  ['sites', 'site,note,count,hour\na,,0,0\na,,6,1\nb,,2,2\nb,,2,2\na,,0,3'],
])('demand at %s starts at zero, moves and ends', async (_, users) => {
  const result = await read(users);
  const at = (hours) => {
    const { a = 0, b = 0 } = requestsByCover(result, hours * 3_600_000);
    return [a, b].map(Math.round);
  };
  expect([0, 1, 1.5, 2, 3].map(at)).toEqual([
    [0, 0],
    [60, 0],
    [30, 20],
    [0, 40],
    [0, 0],
  ]);
});

test('--requests is that of the busiest step, and --users-where picks a day', async () => {
  const users = timed(['8;Mon', '9;Mon', '9;Tue'], 'hour;day');
  expect(sums(await read(users, { requests: '1000', usersWhere: ['day=Mon'] }))).toEqual({ 0: 50, '1h': 100 });
});
