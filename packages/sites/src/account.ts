import { InputError, quoted } from '@faircell/model';
import { describeEntries, type Entry, type Ledger, rowsRead } from './ledger.ts';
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

/** Hands on each row that has the table's shape, and records the others. */
export async function eachRow(table: Table, ledger: Ledger, take: (row: Row) => void): Promise<void> {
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
      else take(row);
    }
  }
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
