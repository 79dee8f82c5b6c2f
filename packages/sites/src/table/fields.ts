import { checkLimit } from '@faircell/model';
import { numberCell } from '../numbers.ts';

/** Named values, such as those of a feature. */
export type Fields = Map<string, unknown>;

/** What an empty cell takes in memory. */
const CELL_BYTES = 100;

/** A header that grows as records bring new fields, and the cells of each record under it. */
export function growingHeader(name: string): { header: string[]; cellsOf(fields: Fields): string[] } {
  const header: string[] = [];
  const columns = new Map<string, number>();
  function cellsOf(fields: Fields): string[] {
    const cells: string[] = [];
    for (const [field, value] of fields) {
      if (value === undefined || value === null) continue;
      if (!columns.has(field)) {
        columns.set(field, header.push(field) - 1);
        checkLimit('rowBytes', header.length * CELL_BYTES, name, 'its records have too many different fields');
      }
      const column = columns.get(field)!;
      while (cells.length < column) cells.push('');
      cells[column] = cellOf(value);
    }
    return cells;
  }
  return { header, cellsOf };
}

export function cellOf(value: unknown): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'string' ? value : typeof value === 'number' ? numberCell(value) : JSON.stringify(value);
}

/** The header of a format that keeps its shapes apart from its other columns. The shapes come last. */
export function withGeometry(names: readonly string[]): string[] {
  return [...names.map((name) => (name === 'geometry' ? 'geometry (attribute)' : name)), 'geometry'];
}
