import { pipeline, Readable } from 'node:stream';
import { InputError, LIMITS, pastLimit } from '@faircell/model';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import { namesBothAxes } from '../position/names.ts';
import type { Row, Sheet } from './table.ts';

const SEPARATORS = new Map([
  ['\t', 'tabs'],
  [';', 'semicolons'],
  ['|', 'bars'],
  [',', 'commas'],
  [' ', 'spaces'],
]);

/** CSV and its kin. `head` is the start of `text`. */
export function delimitedSheet(name: string, text: AsyncIterable<string>, head: string, given?: string): Sheet {
  const separator = given ?? /^"?sep=(.)"?\n/i.exec(head)?.[1] ?? likeliestSeparator(head);
  const format = `text with ${SEPARATORS.get(separator) ?? `"${separator}"`}`;
  return { name, unit: 'line', format, separator, rows: rowsOf(name, text, separator) };
}

function dialect(separator: string): Options {
  return {
    delimiter: separator,
    record_delimiter: '\n',
    // Seconds of arc are written with a bare quote.
    relax_quotes: true,
    relax_column_count: true,
    ltrim: separator !== '\t' && separator !== ' ',
    max_record_size: LIMITS.rowBytes.most,
  };
}

/** Runs of spaces are one separator. */
function cellsOf(record: string[], separator: string): string[] {
  return separator === ' ' ? record.filter(Boolean) : record;
}

/** The separator that cuts the most rows, and cuts them alike. Decimal commas do so too, but not in the header. */
function likeliestSeparator(head: string): string {
  const scores = [...SEPARATORS.keys()].map((separator) => {
    const options = { ...dialect(separator), skip_records_with_error: true, skip_empty_lines: true, to: 200 };
    const rows = parseAll(head, options).map((record: string[]) => cellsOf(record, separator));
    const rowsByWidth = new Map<number, number>();
    for (const { length } of rows) if (length > 1) rowsByWidth.set(length, (rowsByWidth.get(length) ?? 0) + 1);
    const counts = [...rowsByWidth.values()];
    const evenness = (Math.max(0, ...counts) + counts.reduce((sum, count) => sum + count, 0)) / (rows.length || 1);
    const score = evenness + (rows.slice(0, 50).some(namesBothAxes) ? 1 : 0);
    // Any prose has spaces, so they are the last resort.
    return separator === ' ' ? score / 4 : score;
  });
  const best = Math.max(...scores);
  return best === 0 ? ',' : [...SEPARATORS.keys()][scores.indexOf(best)]!;
}

async function* rowsOf(name: string, text: AsyncIterable<string>, separator: string): AsyncGenerator<Row> {
  // An error in any stage ends the parser with it, and so reaches the loop.
  const parser = pipeline(Readable.from(boundLines(name, text)), parse(dialect(separator)), () => {});
  let line = 1;
  try {
    for await (const record of parser as AsyncIterable<string[]>) {
      const start = line++;
      for (const cell of record) {
        if (!cell.includes('\n')) continue;
        const lines = cell.split('\n');
        line += lines.length - 1;
        const isRow = (inner: string): boolean => inner.split(separator).length >= Math.max(3, record.length);
        if (lines.slice(1).some((inner) => isRow(inner) && /\d[.,]\d|\d{5}/.test(inner))) {
          throw new InputError(`${name}:${start}: a quote opens here and swallows the rows up to line ${line - 1}`);
        }
      }
      yield { line: start, cells: cellsOf(record, separator) };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const place = `${name}:${Math.max(line, Number(error.records) + 1)}`;
    if (error.code === 'CSV_QUOTE_NOT_CLOSED') throw new InputError(`${place}: a quote opens and is never closed`);
    if (error.code !== 'CSV_MAX_RECORD_SIZE') throw new InputError(`${name}: ${error.message}`);
    throw new InputError(`${place}: ${pastLimit('rowBytes')}: is a quote left open?`);
  }
}

/** The parser's own limit counts only what cells hold, and so misses an endless line of separators. */
async function* boundLines(name: string, text: AsyncIterable<string>): AsyncGenerator<string> {
  let length = 0;
  for await (const chunk of text) {
    const lineEnd = chunk.lastIndexOf('\n');
    length = lineEnd < 0 ? length + chunk.length : chunk.length - lineEnd;
    if (length > LIMITS.rowBytes.most) throw new InputError(`${name}: ${pastLimit('rowBytes')}`);
    yield chunk;
  }
}
