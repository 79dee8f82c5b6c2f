import { resume } from './peek.ts';
import { isBlank, NothingFound, type Row, type Sheet, type Table } from './table.ts';

const SAMPLE_ROWS = 1000;
const MOST_TITLE_ROWS = 50;
const OPENCELLID = 'radio mcc net area cell unit lon lat range samples changeable created updated averageSignal';

/** Whether a row that `isHeader` did not accept may be the header of the rows below it. */
type MayBeHeader = (cells: string[], below: readonly Row[]) => boolean;

/**
 * Finds the header under any title rows. It is the first row that `isHeader` accepts, or else the last full row of
 * words above the first full row with a number in it.
 */
export async function tableOf(
  sheet: Sheet,
  isHeader: (cells: string[]) => boolean,
  mayBeHeader: MayBeHeader = () => true,
): Promise<Table> {
  const batches = sheet.batches[Symbol.asyncIterator]();
  const { read, filled } = await firstRows(batches);
  if (filled.length === 0) throw new NothingFound(`${sheet.name}: ${sheet.header ? 'has no features' : 'is empty'}`);
  const { header, firstLine, note } = sheet.header
    ? { header: sheet.header, firstLine: 1 }
    : layout(filled, isHeader, mayBeHeader);
  const isBelow = ({ line }: Row): boolean => line >= firstLine;
  const sample = filled.filter(isBelow);
  if (sample.length === 0) throw new NothingFound(`${sheet.name}: has no rows below its header`);
  const width = header.length || Math.max(...sample.map(({ cells }) => cells.length));
  const format = note ? `${sheet.format}, ${note}` : sheet.format;
  return { ...sheet, format, header, sample, width, batches: resume([read.filter(isBelow)], batches) };
}

/** The first rows that hold anything, and all that were read to find them. */
async function firstRows(batches: AsyncIterator<Row[]>): Promise<{ read: Row[]; filled: Row[] }> {
  const read: Row[] = [];
  const filled: Row[] = [];
  for (let weight = 0; weight < SAMPLE_ROWS; ) {
    const next = await batches.next();
    if (next.done) break;
    for (const row of next.value) {
      read.push(row);
      if (weight < SAMPLE_ROWS && !isBlank(row)) filled.push(row);
      weight += weightOf(row);
    }
  }
  return { read, filled };
}

/** Huge rows make a shorter sample. Blank rows weigh little, but a file of nothing else must not fill the memory. */
function weightOf(row: Row): number {
  return isBlank(row) ? 0.01 : Math.max(1, row.cells.reduce((size, cell) => size + cell.length + 8, 0) / 20_000);
}

function layout(
  rows: Row[],
  isHeader: (cells: string[]) => boolean,
  mayBeHeader: MayBeHeader,
): { header: string[]; firstLine: number; note?: string } {
  const sizeOf = ({ cells }: Row): number => cells.filter((cell) => cell.trim()).length;
  const usualSize = rows.map(sizeOf).sort((a, b) => a - b)[Math.floor(rows.length * 0.6)]!;
  const top = rows.slice(0, MOST_TITLE_ROWS).filter((row) => sizeOf(row) >= Math.min(2, usualSize));
  const full = top.filter((row) => sizeOf(row) > usualSize / 2);
  const hasNumber = ({ cells }: Row): boolean => cells.some((cell) => /^\W*\d[\d\s.,]*(?:[°º%NSEW].*|\W*)$/.test(cell));
  const firstData = full.findIndex(hasNumber);
  const named = top.filter(({ cells }) => !cells.some((cell) => /\d[.,]\d{3}/.test(cell)) && isHeader(cells));
  // A title can mention the columns too, but it has fewer cells than their header.
  const guessed = (firstData < 0 ? full.slice(0, 1) : full.slice(0, firstData)).findLast((row) =>
    mayBeHeader(row.cells, rows.slice(rows.indexOf(row) + 1)),
  );
  const headerRow = named.find((row) => full.includes(row)) ?? named[0] ?? guessed;
  if (headerRow) {
    const header = headerRow.cells.map((cell) => cell.trim().replace(/\s+/g, ' '));
    // Logs write their header as a comment, whose mark is no column.
    if (/^#(?:Fields:)?$/i.test(header[0]!) && header.length > rows.at(-1)!.cells.length) header.shift();
    const note = headerRow.line > 1 ? `header on line ${headerRow.line}` : undefined;
    return { header, firstLine: headerRow.line + 1, note };
  }
  const { cells, line } = full[0] ?? rows[0]!;
  const header = OPENCELLID.split(' ');
  const isOpenCellId = cells.length === header.length && /^(?:GSM|UMTS|LTE|CDMA|NR|NBIOT)$/i.test(cells[0]!.trim());
  if (isOpenCellId) return { header, firstLine: line, note: "no header, OpenCelliD's columns" };
  // Only lone cells are taken for titles here: any other row is data, and must be accounted for.
  return { header: [], firstLine: top[0]?.line ?? line, note: 'no header' };
}
