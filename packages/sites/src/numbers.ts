import { InputError, quoted } from '@faircell/model';
import { sampleOf, type Table } from './table/table.ts';

export type DecimalMark = '.' | ',';

/** `1,500` and `1.500` are each one and a half or fifteen hundred. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const UNGROUPED = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?\d{1,3}([ '’.,])(?:\d{2,3}\1)*\d{3}(?:(?!\1)([.,])\d*)?$/;

/** A number that a workbook or JSON holds as a number, as text that no decimal mark can misread. */
export function numberCell(value: number): string {
  const text = String(value);
  return AMBIGUOUS.test(text) ? `${text}0` : text;
}

function tidied(text: string): string {
  return text.replace(/\s/g, ' ').replace('\u2212', '-');
}

/** The number in a cell, or NaN. `mark` is asked only where the cell itself does not settle it. */
export function parseCellNumber(cell: string, mark: (cell: string) => DecimalMark): number {
  const text = tidied(cell);
  let value = Number.NaN;
  if (AMBIGUOUS.test(text)) value = Number(text.replace(/[.,]/, text.includes(mark(cell)) ? '.' : ''));
  else if (UNGROUPED.test(text)) value = Number(text.replace(',', '.'));
  else {
    const group = GROUPED.exec(text)?.[1];
    if (group) value = Number(text.replaceAll(group, '').replace(',', '.'));
  }
  return Number.isFinite(value) ? value + 0 : Number.NaN;
}

/** The decimal mark that a cell proves, if it proves one. */
function markIn(cell: string, isAngle: boolean): DecimalMark | undefined {
  const text = tidied(cell);
  if (AMBIGUOUS.test(text) && !isAngle) return undefined;
  if (UNGROUPED.test(text)) return /[.,]/.exec(text)?.[0] as DecimalMark | undefined;
  const [, group, mark] = GROUPED.exec(text) ?? [];
  return (mark as DecimalMark | undefined) ?? (group === '.' ? ',' : group === ',' ? '.' : undefined);
}

/**
 * Reads the numbers of one column. Its other cells settle the decimal mark, or else those of the position columns.
 * `angleColumns` hold degrees, which never reach a thousand.
 */
export function numberReader(
  table: Table,
  columns: readonly number[],
  given: DecimalMark | undefined,
  angleColumns: readonly number[] = [],
): (cell: string) => number {
  const proven = (among: readonly number[], isAngle: boolean): DecimalMark | undefined => {
    const marks = among.flatMap((column) => sampleOf(table, column).flatMap((cell) => markIn(cell, isAngle) ?? []));
    return new Set(marks).size === 1 ? marks[0] : undefined;
  };
  const known = given ?? proven(columns, false) ?? proven(angleColumns, true);
  const mark = (cell: string): DecimalMark => {
    if (known) return known;
    if (table.separator === ',' && cell.includes('.')) return '.';
    const [whole, part] = cell.split(/[.,]/);
    throw new InputError(
      `${table.name}: ${quoted(cell)} can be ${whole}${part} or ${Number(`${whole}.${part}`)}: give --decimal point or --decimal comma`,
    );
  };
  return (cell) => parseCellNumber(cell, mark);
}
