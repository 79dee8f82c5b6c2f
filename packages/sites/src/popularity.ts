import { checkLimit, cleanText, InputError, quoted } from '@faircell/model';
import { type Account, accountOf, eachRow } from './account.ts';
import { newLedger } from './ledger.ts';
import { numberReader, parseCellNumber } from './numbers.ts';
import type { ImportOptions } from './options.ts';
import { isMostly } from './position/sources.ts';
import { tableOf } from './table/header.ts';
import { NothingFound, withSheet } from './table/open.ts';
import {
  cellAt,
  columnLike,
  columnNamed,
  describeColumns,
  labelOf,
  sampleOf,
  type Table,
  type Warn,
} from './table/table.ts';
import { folded } from './words.ts';

export interface Popularity {
  /** Requests per file, most requested first. */
  counts: Map<string, number>;
  account: Account;
}

interface Columns {
  table: Table;
  id: number;
  count: number;
}

const ID_COLUMNS = [
  /^(?:file|content|video|movie|object|item)(?:id|name)?$/,
  /^(?:id|name|title|url|path|fichier|datei)$/,
];
const COUNT_COLUMNS = [
  /^(?:num|n|total)?(?:requests?|views?|hits|downloads|plays)(?:count)?$/,
  /^(?:counts?|popularity|weight|frequency|share|anzahl|requetes|vues)$/,
];

export function readPopularity(path: string, options: ImportOptions, warn: Warn): Promise<Popularity> {
  const isHeader = (cells: string[]): boolean =>
    [ID_COLUMNS, COUNT_COLUMNS].every((names) => cells.some((cell) => names.some((name) => name.test(folded(cell)))));
  return withSheet(
    path,
    { encoding: options.encoding },
    warn,
    async (sheet) => findColumns(await tableOf(sheet, isHeader), options),
    (columns) => collectCounts(columns, options),
  );
}

function withoutPercent(cell: string): string {
  return cell.endsWith('%') ? cell.slice(0, -1).trim() : cell;
}

function findColumns(table: Table, { popularityId, popularityCount }: ImportOptions): Columns {
  const named = (name: string | undefined, flag: string, usual: RegExp[]): number | undefined =>
    name === undefined ? columnLike(table, usual) : columnNamed(table, name, flag);
  let id = named(popularityId, '--popularity-id', ID_COLUMNS);
  let count = named(popularityCount, '--popularity-count', COUNT_COLUMNS);
  const filled = [...Array(table.width).keys()].filter((column) => sampleOf(table, column).length > 0);
  const only = (columns: number[]): number | undefined => (columns.length === 1 ? columns[0] : undefined);
  const isNumber = (cell: string): boolean => !Number.isNaN(parseCellNumber(withoutPercent(cell), () => '.'));
  const numeric = filled.filter((column) => column !== id && isMostly(sampleOf(table, column), isNumber));
  count ??= only(numeric);
  id ??=
    only(filled.filter((column) => column !== count)) ?? only(filled.filter((column) => !numeric.includes(column)));
  if (id !== undefined && count !== undefined && id !== count) return { table, id, count };
  const Refusal = numeric.length === 0 ? NothingFound : InputError;
  throw new Refusal(
    `${table.name}: name the columns of the files and their requests with --popularity-id and --popularity-count\n${describeColumns(table)}`,
  );
}

async function collectCounts({ table, id, count }: Columns, options: ImportOptions): Promise<Popularity> {
  const numberIn = numberReader(table, [count], options.decimal);
  const ledger = newLedger();
  const counts = new Map<string, number>();
  await eachRow(table, ledger, ({ cells, line }) => {
    const file = cleanText(cellAt(cells, id));
    const requests = numberIn(withoutPercent(cellAt(cells, count)));
    if (!file) return ledger.record('skipped', 'no file', line);
    if (requests === 0) return ledger.record('skipped', 'no requests', line);
    if (!(requests > 0 && requests < 1e100)) {
      return ledger.record('skipped', 'no usable count', line, () => quoted(cellAt(cells, count)));
    }
    // A spreadsheet's last row, which would become the most popular file.
    if (/^(?:(?:grand )?totals?|sum|summe|gesamt):?$/i.test(file) && counts.size > 0) {
      const sum = [...counts.values()].reduce((total, each) => total + each, 0);
      if (Math.abs(requests - sum) <= 0.01 * sum) return ledger.record('skipped', 'the total of the rows above', line);
    }
    if (counts.has(file)) ledger.record('merged', 'added to an earlier row of the same file', line);
    else ledger.record('kept', 'files', line);
    counts.set(file, (counts.get(file) ?? 0) + requests);
    checkLimit('files', counts.size, `${table.name}:${line}`);
  });
  return {
    counts: new Map([...counts].sort((a, b) => b[1] - a[1])),
    account: accountOf(table, { file: labelOf(table, id), requests: labelOf(table, count) }, ledger),
  };
}
