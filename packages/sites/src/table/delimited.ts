import { InputError, LIMITS, pastLimit } from '@faircell/model';
import { namesBothAxes } from '../position/names.ts';
import { splitRecords } from './records.ts';
import type { FileOptions, Row, Sheet } from './table.ts';

type Dialect = Pick<FileOptions, 'separator' | 'mayBeList'>;

/** With this separator, each line is one cell. */
export const WHOLE_LINES = '\n';

const SEPARATORS = new Map([
  ['\t', 'tabs'],
  [';', 'semicolons'],
  ['|', 'bars'],
  [',', 'commas'],
  [' ', 'spaces'],
]);
const SAMPLE_RECORDS = 200;

/** CSV and its kin. `head` is the start of `text`. */
export function delimitedSheet(name: string, text: AsyncIterable<string>, head: string, dialect: Dialect): Sheet {
  const separator = dialect.separator ?? /^"?sep=(.)"?\n/i.exec(head)?.[1] ?? likeliestSeparator(head, dialect);
  const format =
    separator === WHOLE_LINES ? 'text in one column' : `text with ${SEPARATORS.get(separator) ?? `"${separator}"`}`;
  return { name, unit: 'line', format, separator, batches: batchesOf(name, text, separator) };
}

function firstRecords(head: string, separator: string): string[][] {
  const records: string[][] = [];
  splitRecords(`${head}\n`, separator, (cells) => {
    if (records.length < SAMPLE_RECORDS && (cells.length > 1 || cells[0])) records.push(cells);
  });
  return records;
}

/** The separator that cuts the most rows, and cuts them alike. Decimal commas do so too, but not in the header. */
function likeliestSeparator(head: string, { mayBeList }: Dialect): string {
  // A web server's log has semicolons and commas in the names of browsers.
  if (mayBeList && /^[^,;\t\n]+ \[[^\]\n]+\] "[A-Z]+ /m.test(head)) return ' ';
  const scores = [...SEPARATORS.keys()].map((separator) => {
    const rows = firstRecords(head, separator);
    if (mayBeList && !cutsTheBody(rows, separator)) return 0;
    const rowsByWidth = new Map<number, number>();
    for (const { length } of rows) if (length > 1) rowsByWidth.set(length, (rowsByWidth.get(length) ?? 0) + 1);
    const counts = [...rowsByWidth.values()];
    const evenness = (Math.max(0, ...counts) + counts.reduce((sum, count) => sum + count, 0)) / (rows.length || 1);
    const score = evenness + (rows.slice(0, 50).some(namesBothAxes) ? 1 : 0);
    // Any prose has spaces, so they are the last resort.
    return separator === ' ' ? score / 4 : score;
  });
  const best = Math.max(...scores);
  if (best === 0) return mayBeList ? WHOLE_LINES : ',';
  return [...SEPARATORS.keys()][scores.indexOf(best)]!;
}

/** A table's rows stand together, between any titles and notes. In a list of names, the lines that are cut do not. */
function cutsTheBody(rows: readonly string[][], separator: string): boolean {
  const isCut = ({ length }: string[]): boolean => length > 1;
  const body = separator === ' ' ? rows : rows.slice(rows.findIndex(isCut), rows.findLastIndex(isCut) + 1);
  const cut = body.filter(isCut).length;
  return cut >= 0.9 * body.length && cut >= Math.max(Math.min(2, rows.length), rows.length / 4);
}

async function* batchesOf(name: string, text: AsyncIterable<string>, separator: string): AsyncGenerator<Row[]> {
  let line = 1;
  let rest = '';

  function rowsIn(chunk: string): Row[] {
    const rows: Row[] = [];
    const unread = rest + chunk;
    const end = splitRecords(unread, separator, (cells, spansLines) => {
      const row = { line: line++, cells };
      if (spansLines) line += innerLineBreaks(name, row, separator);
      rows.push(row);
    });
    rest = unread.slice(end);
    if (rest.length <= LIMITS.rowBytes.most) return rows;
    throw new InputError(
      `${name}:${line}: ${pastLimit('rowBytes')}${rest.includes('"') ? ': is a quote left open?' : ''}`,
    );
  }

  for await (const chunk of text) yield rowsIn(chunk);
  if (rest) yield rowsIn('\n');
  if (rest) throw new InputError(`${name}:${line}: a quote opens and is never closed`);
}

/** How many line breaks a row's cells hold. Lines that look like rows themselves are the work of a stray quote. */
function innerLineBreaks(name: string, { line, cells }: Row, separator: string): number {
  const inner = cells.flatMap((cell) => cell.split('\n').slice(1));
  const isRow = (text: string): boolean =>
    separator === WHOLE_LINES ||
    (text.split(separator).length >= Math.max(3, cells.length) && /\d[.,]\d|\d{5}/.test(text));
  if (!inner.some(isRow)) return inner.length;
  throw new InputError(`${name}:${line}: a quote opens here and swallows the rows up to line ${line + inner.length}`);
}
