import { InputError, quoted } from '@faircell/model';
import { describeEntries, type Entry, type Ledger, rowsRead } from './ledger.ts';
import { isTotal } from './meanings.ts';
import { isBlank, type Row, type Table } from './table/table.ts';

/** How one file was read, and what became of each of its rows. */
export interface Account {
  file: string;
  format: string;
  /** What each column was taken for. */
  columns: Record<string, string>;
  /** The named columns that were taken for nothing. */
  unused: string[];
  /** What the numbers in `entries` count. */
  unit: string;
  read: number;
  entries: Entry[];
}

const UNUSED_SHOWN = 8;

/**
 * Hands on each row that has the table's shape, and records the others. A row of totals is known by its label and by
 * holding the sum of the column `summed`.
 */
export async function eachRow(
  table: Table,
  ledger: Ledger,
  summed: number | undefined,
  take: (row: Row) => void,
): Promise<void> {
  const isSum = summed === undefined ? undefined : sumWatch(summed);
  const { header, width, separator } = table;
  // An unquoted comma shifts the cells after it, and would pass a wrong number for a right one.
  const isTooWide = ({ cells }: Row): boolean =>
    separator !== undefined &&
    cells.length > width &&
    header.length > 0 &&
    cells.slice(width).some((cell) => cell.trim());
  const isHeader = ({ cells }: Row): boolean =>
    header.length > 0 && header.every((name, column) => name === cells[column]?.trim());
  for await (const rows of table.batches) {
    for (const row of rows) {
      if (isBlank(row)) ledger.record('skipped', 'empty', row.line);
      else if (isTooWide(row)) ledger.record('skipped', 'more cells than the header', row.line);
      else if (isHeader(row)) ledger.record('skipped', 'the header again', row.line);
      else if (isSum?.(row)) ledger.record('skipped', 'the total of the rows above', row.line);
      else take(row);
    }
  }
}

function sumWatch(column: number): (row: Row) => boolean {
  let [sum, count] = [0, 0];
  return ({ cells }) => {
    const number = Number(cells[column]?.replace(',', '.'));
    if (count > 1 && Math.abs(number / sum - 1) < 0.001 && cells.some(isTotal)) return true;
    if (number) [sum, count] = [sum + number, count + 1];
    return false;
  };
}

/** Closes the ledger. A file of which no row was kept is an error. */
export function accountOf(
  table: Table,
  columns: Account['columns'],
  used: readonly (number | undefined)[],
  { entries }: Ledger,
  hints: string[] = [],
): Account {
  const account = {
    file: table.name,
    format: table.format,
    columns,
    unused: table.header.filter((name, column) => name && !used.includes(column)),
    unit: table.unit,
    read: rowsRead(entries),
    entries,
  };
  if (entries.some(({ fate }) => fate === 'kept')) return account;
  throw new InputError([`${table.name}: no row is left`, ...describeAccount(account).slice(1), ...hints].join('\n'));
}

export function describeAccount({ file, format, columns, unused, unit, entries }: Account): string[] {
  const more = unused.length > UNUSED_SHOWN ? ` and ${unused.length - UNUSED_SHOWN} more` : '';
  return [
    `${file}: ${format}`,
    ...Object.entries(columns).map(([what, from]) => `  ${what}: ${from}`),
    ...(unused.length > 0 ? [`  not used: ${unused.slice(0, UNUSED_SHOWN).map(quoted).join(', ')}${more}`] : []),
    ...describeEntries(entries, unit),
  ];
}
