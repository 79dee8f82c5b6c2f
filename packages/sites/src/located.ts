import { quoted } from '@faircell/model';
import { eachRow } from './account.ts';
import type { Filter } from './filters.ts';
import type { Ledger } from './ledger.ts';
import type { Point } from './position/crs.ts';
import { isPositionHeader, type PositionOptions } from './position/flags.ts';
import { findPositions, type Positions } from './position/positions.ts';
import { tableOf } from './table/header.ts';
import { cellAt, type Row, type Sheet, type Table, type Warn } from './table/table.ts';

/** A table whose position columns are settled. */
export interface Located {
  table: Table;
  positions: Positions;
}

export async function locate(sheet: Sheet, options: PositionOptions, warn: Warn): Promise<Located> {
  const table = await tableOf(sheet, (cells) => isPositionHeader(cells, options));
  const positions = await findPositions(table, options);
  if (positions.doubt) warn(positions.doubt);
  return { table, positions };
}

/** Hands on each row that has a position and passes the filters, and records the others. */
export function eachPosition(
  { table, positions }: Located,
  filters: { area: Filter<Point>; columns?: Filter<readonly string[]> },
  ledger: Ledger,
  take: (point: Point, row: Row) => void,
): Promise<void> {
  return eachRow(table, ledger, (row) => {
    const unwanted = filters.columns?.refuses(row.cells);
    if (unwanted) return ledger.record('filtered', unwanted, row.line);
    const point = positions.read(row.cells);
    if (typeof point === 'string') {
      const example = (): string => positions.columns.map((column) => quoted(cellAt(row.cells, column))).join(', ');
      return ledger.record('skipped', point, row.line, example);
    }
    const outside = filters.area.refuses(point);
    return outside ? ledger.record('filtered', outside, row.line) : take(point, row);
  });
}

/** The columns that can prove a decimal mark for the others. */
export function angleColumns({ crs, columns }: Positions): number[] {
  return crs.kind === 'degrees' ? columns : [];
}

/** Equal where the coordinates are equal as numbers. */
export function keyOf({ east, north }: Point): string {
  return `${east} ${north}`;
}
