import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitRecords } from './records.ts';

const bare = fc.constantFrom('', 'a', ' b c', `51'30"N`, 'é');
const quoted = fc
  .array(fc.constantFrom('a', ',', ';', '\n', '""', ' '), { maxLength: 4 })
  .map((parts) => `"${parts.join('')}"`);
const cell = fc.oneof(bare, quoted, fc.constantFrom(' "a,b"', '"Old" Mill'));
const records = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 4 });

test('records are those of csv-parse, wherever a chunk ends', () => {
  const property = fc.property(records, fc.constantFrom(',', ';'), fc.nat(60), (rows, delimiter, chunkEnd) => {
    const text = rows.map((cells) => `${cells.join(delimiter)}\n`).join('');
    const found = [];
    const restStart = splitRecords(text.slice(0, chunkEnd), delimiter, (cells) => found.push(cells));
    splitRecords(text.slice(restStart), delimiter, (cells) => found.push(cells));
    expect(found).toEqual(parse(text, { delimiter, relax_quotes: true, relax_column_count: true, ltrim: true }));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
