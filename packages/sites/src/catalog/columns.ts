import { InputError } from '@faircell/model';
import {
  amountColumns,
  countsUp,
  filledColumns,
  hasWord,
  holdsNumbers,
  isIdColumn,
  isNumber,
  isRankColumn,
  isTimeColumn,
  labelsOf,
  meansRows,
} from '../meanings.ts';
import type { ImportOptions } from '../options.ts';
import { isMostly } from '../position/sources.ts';
import { tableOf } from '../table/header.ts';
import {
  columnLike,
  columnNamed,
  describeColumns,
  labelOf,
  NothingFound,
  type Sheet,
  sampleOf,
  type Table,
  type Warn,
} from '../table/table.ts';
import { folded } from '../words.ts';
import {
  COUNT_WORDS,
  ID_IN_LOGS,
  ID_IN_TABLES,
  isHeader,
  mayBeHeader,
  PLAIN_COUNTS,
  REQUEST_DETAILS,
} from './headers.ts';

/** What tells how popular a file is. `isGuess` holds where only the values say so: the rest of the file must bear it out. */
export type Measure =
  | { kind: 'counts'; column: number; isGuess?: boolean }
  | { kind: 'ranks'; column: number }
  | { kind: 'rows'; isGuess?: boolean };

export interface PopularityColumns {
  table: Table;
  id: number;
  /** Whether the id column holds a web server's request lines, such as `GET /a.mp4 HTTP/1.1`. */
  hasRequestLines: boolean;
  measure: Measure;
}

export const REQUEST_LINE = /^[A-Z]{3,7} (\S+)(?: HTTP\/[\d.]+)?$/;

export async function findColumns(sheet: Sheet, options: ImportOptions, warn: Warn): Promise<PopularityColumns> {
  const table = await tableOf(sheet, (cells) => isHeader(cells, options), mayBeHeader);
  const { popularityId, popularityCount } = options;
  const given = popularityId === undefined ? undefined : idColumnNamed(table, popularityId);
  const stated =
    popularityCount === undefined ? countByHeader(table, given, warn) : measureNamed(table, popularityCount);
  const id = given ?? idColumnOf(table, stated);
  const measure = stated ?? (id === undefined ? undefined : measureOf(table, id, options));
  if (id === undefined || !measure || (measure.kind !== 'rows' && measure.column === id)) throw unsettled(table, id);
  if (measure.kind === 'counts' && isRankColumn(table, measure.column)) {
    warn(`${table.name}: ${labelOf(table, measure.column)} is taken for requests, so rank 1 is the least popular`);
  }
  return { table, id, hasRequestLines: holdsRequestLines(table, id), measure };
}

/** The error for a file that does not say how popular its files are. */
export function unsettled(table: Table, id: number | undefined): InputError {
  const numeric = filledColumns(table).filter((column) => column !== id && holdsNumbers(table, column));
  const doubt =
    numeric.length > 0 ? `nothing says that ${labelsOf(table, numeric)} counts requests` : 'found no counts';
  const lines = [
    id === undefined
      ? `${table.name}: name the columns of the files and their requests with --popularity-id and --popularity-count`
      : `${table.name}: ${doubt}: name the column that does with --popularity-count`,
    'For a log with one request to a row, give --popularity-count rows',
    ...(id === undefined && table.header.length === 0
      ? ['If each whole line is a name, give --popularity-id line']
      : []),
    describeColumns(table),
  ];
  const Refusal = numeric.length === 0 ? NothingFound : InputError;
  return new Refusal(lines.join('\n'));
}

function idColumnNamed(table: Table, name: string): number {
  return name === 'line' && table.width === 1 ? 0 : columnNamed(table, name, '--popularity-id');
}

function measureNamed(table: Table, name: string): Measure {
  if (meansRows(table, name)) return { kind: 'rows' };
  return { kind: 'counts', column: columnNamed(table, name, '--popularity-count') };
}

function countByHeader(table: Table, id: number | undefined, warn: Warn): Measure | undefined {
  const isCount = (column: number): boolean => {
    if (column === id) return false;
    // A list's "popularity" may be its ranks, and a log's "request" its addresses or their numbers.
    if (!hasWord(table, column, /^(?:popularity|request|view)$/)) return sampleOf(table, column).some(isNumber);
    return holdsNumbers(table, column) && !countsUp(table, column);
  };
  const named = (pattern: RegExp): number[] =>
    filledColumns(table).filter((column) => pattern.test(folded(table.header[column] ?? '')) && isCount(column));
  const plain = PLAIN_COUNTS.flatMap(named);
  const worded = amountColumns(table, COUNT_WORDS).filter(
    (column) => isCount(column) && !hasWord(table, column, REQUEST_DETAILS),
  );
  const column = plain[0] ?? only(worded);
  if (column === undefined) return undefined;
  const others = [...new Set([...plain, ...worded])].filter((other) => other !== column);
  if (others.length > 0) {
    warn(
      `${table.name}: the requests are taken from ${labelOf(table, column)} and not ${labelsOf(table, others)}: see --popularity-count`,
    );
  }
  return { kind: 'counts', column };
}

function idColumnOf(table: Table, measure: Measure | undefined): number | undefined {
  const count = measure?.kind === 'counts' ? measure.column : undefined;
  const others = filledColumns(table).filter((column) => column !== count);
  const isAddress = (column: number): boolean =>
    isMostly(sampleOf(table, column), (cell) => /^(?:\d+\.){3}\d+$/.test(cell));
  const open = others.filter(
    (column) =>
      !isTimeColumn(table, column) &&
      !isRankColumn(table, column) &&
      !hasWord(table, column, REQUEST_DETAILS) &&
      !isAddress(column),
  );
  return (
    columnLike(table, count === undefined ? ID_IN_LOGS : ID_IN_TABLES) ??
    others.find((column) => holdsRequestLines(table, column)) ??
    only(others) ??
    only(open) ??
    only(open.filter((column) => !holdsNumbers(table, column)))
  );
}

/** For a table in which no header names a count. */
function measureOf(table: Table, id: number, { zipf }: ImportOptions): Measure | undefined {
  if (holdsRequestLines(table, id)) return { kind: 'rows' };
  const others = filledColumns(table).filter((column) => column !== id);
  // Counts that cannot be read, such as 1.2K, do not make a table a log.
  if (others.some((column) => hasWord(table, column, COUNT_WORDS) || hasWord(table, column, /^counts?$/)))
    return undefined;
  const numeric = others.filter((column) => holdsNumbers(table, column) && !isTimeColumn(table, column));
  const rank = only(numeric.filter((column) => isRankColumn(table, column)));
  const unknown = numeric.filter(
    (column) => column !== rank && !isIdColumn(table, column) && !hasWord(table, column, REQUEST_DETAILS),
  );
  if (rank !== undefined && (unknown.length === 0 || zipf !== undefined)) return { kind: 'ranks', column: rank };
  if (unknown.length === 0) return { kind: 'rows', isGuess: true };
  // Names and whole numbers with no header are what `sort | uniq -c` writes.
  const column = only(others);
  if (table.header.length > 0 || column === undefined || mayBeRanks(table, column)) return undefined;
  return { kind: 'counts', column, isGuess: true };
}

function mayBeRanks(table: Table, column: number): boolean {
  const numbers = sampleOf(table, column).map(Number);
  const isShuffled = new Set(numbers).size === numbers.length && Math.max(...numbers) <= numbers.length;
  return isShuffled || numbers.every((number, row) => row === 0 || number === numbers[row - 1]! + 1);
}

function holdsRequestLines(table: Table, column: number): boolean {
  return isMostly(sampleOf(table, column), (cell) => REQUEST_LINE.test(cell) && cell.includes('/'));
}

function only(columns: readonly number[]): number | undefined {
  return columns.length === 1 ? columns[0] : undefined;
}
