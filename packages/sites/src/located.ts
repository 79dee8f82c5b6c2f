import { quoted } from '@faircell/model';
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
  return locateIn(await tableOf(sheet, (cells) => isPositionHeader(cells, options)), options, warn);
}

export async function locateIn(table: Table, options: PositionOptions, warn: Warn): Promise<Located> {
  const positions = await findPositions(table, options);
  if (positions.doubt) warn(positions.doubt);
  return { table, positions };
}

/** A row's position, if it has one that passes the filter. Any other row is recorded. */
export function positionOf(
  positions: Positions,
  area: Filter<Point>,
  { cells, line }: Row,
  ledger: Ledger,
): Point | undefined {
  const point = positions.read(cells);
  if (typeof point === 'string') {
    const example = (): string => positions.columns.map((column) => quoted(cellAt(cells, column))).join(', ');
    ledger.record('skipped', point, line, example);
    return undefined;
  }
  const outside = area.refuses(point);
  if (outside) ledger.record('filtered', outside, line);
  return outside ? undefined : point;
}

/** The columns that can prove a decimal mark for the others. */
export function angleColumns({ crs, columns }: Positions): number[] {
  return crs.kind === 'degrees' ? columns : [];
}

/** Equal where the coordinates are equal as numbers. */
export function keyOf({ east, north }: Point): string {
  return `${east} ${north}`;
}
