import { expect, test } from 'vitest';
import { imported, zip } from '../../../../test/support/import.ts';

/** A workbook of one sheet. A cell is a text, a number, or a number and its format. */
function book(rows, { merges = [], hidden = [], properties = '' } = {}) {
  const formats = [0];
  const cell = (value) => {
    if (typeof value === 'string') return `<c t="inlineStr"><is><t>${value}</t></is></c>`;
    const [number, format = 0] = [value].flat();
    return `<c s="${formats.push(format) - 1}"><v>${number}</v></c>`;
  };
  const data = rows.map((cells, at) => `<row hidden="${hidden.includes(at + 1)}">${cells.map(cell).join('')}</row>`);
  const idOf = (format, at) => (typeof format === 'number' ? format : 200 + at);
  const each = (items, write) => items.map(write).join('');
  return zip({
    'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheet name="S" r:id="a"/></workbook>`,
    'xl/_rels/workbook.xml.rels': '<R><R Id="a" Target="s.xml"/><R Id="b" Target="styles.xml"/></R>',
    'xl/s.xml': `<worksheet>${data.join('')}${each(merges, (range) => `<mergeCell ref="${range}"/>`)}</worksheet>`,
    'xl/styles.xml': `<styleSheet>${each(formats, (format, at) => `<numFmt numFmtId="${200 + at}" formatCode='${format}'/>`)}
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
      <cellXfs>${each(formats, (format, at) => `<xf numFmtId="${idOf(format, at)}"/>`)}</cellXfs></styleSheet>`,
  });
}

test('a header of two rows under a merged title is read as one', async () => {
  const rows = [['Sites'], ['name', 'Position', ''], ['', 'lat', 'lon'], ['a', 47.1, 8.2]];
  const { stations } = await imported(book(rows, { merges: ['A1:C1', 'A2:A3', 'B2:C2'] }));
  expect(stations).toMatchObject([{ name: 'a', lat: 47.1, lon: 8.2 }]);
});

test('merged positions hold for each row, but a row that is only drawn tall counts once', async () => {
  const rows = [['lat', 'lon', 'capacity'], [47.1, 8.2, 5], ['', '', 7], [47.2, 8.3, 9], []];
  const merges = ['A2:A3', 'B2:B3', 'A4:A5', 'B4:B5', 'C4:C5'];
  const { stations } = await imported(book(rows, { merges }), { capacityColumn: 'capacity' });
  expect(stations.map(({ capacity }) => capacity)).toEqual([12, 9]);
});

test('hidden rows are named', async () => {
  const rows = [['lat', 'lon'], [47.1, 8.2], [47.11, 8.2], [47.12, 8.2], []];
  const { warnings } = await imported(book(rows, { hidden: [3, 4, 5] }));
  expect(warnings).toEqual([expect.stringContaining('2 hidden rows like any other (rows 3-4)')]);
});

test.each([
  [[45336, 14], '2024-02-14'],
  [[45336.354166666, 'dd/mm/yyyy\\ hh:mm'], '2024-02-14 08:30:00'],
  [[43874, '[$-409]d-mmm-yy;@'], '2024-02-14', 'date1904="1"'],
  [[0.354166666, 20], '08:30:00'],
  [[1.25, '[h]:mm'], '30:00:00'],
  [[7, '000'], '007'],
  [[1.5, '0.0 "km"'], '1.5 km'],
  [[1.5, '[Red]#,##0.00 "days"'], '1.5'],
  [[1.5, '0.00E+00'], '1.5'],
])('%j reads as %s', async (cell, name, properties) => {
  const rows = [
    ['name', 'lat', 'lon'],
    [cell, 47.1, 8.2],
  ];
  expect((await imported(book(rows, { properties }))).stations[0].name).toBe(name);
});

test('date cells give the times of frames', async () => {
  const rows = [
    ['lat', 'lon', 'day', 'at'],
    [47.1, 8.2, [45336, 14], [23 / 24, 20]],
    [47.1, 8.2, [45337, 14], [0, 20]],
  ];
  const { accounts } = await imported('lat,lon\n47.1,8.2', { users: book(rows), usersTime: 'day+at' });
  expect(accounts[1].columns.time).toMatch(/2 steps of 1h from 2024-02-14.23:00/);
});
