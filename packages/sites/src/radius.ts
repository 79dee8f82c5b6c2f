import { InputError, quoted } from '@faircell/model';
import type { Ledger } from './ledger.ts';
import { angleColumns, type Located } from './located.ts';
import { numberReader } from './numbers.ts';
import type { ImportOptions } from './options.ts';
import { quantile } from './position/plane.ts';
import { cellAt, columnNamed, labelOf } from './table/table.ts';
import { formatDistance, wordsOf } from './words.ts';

/** A radius in metres, or the cell that gave none. */
export type Radius = number | { problem: string; cell: string };

export interface Radii {
  description: string;
  read(cells: readonly string[]): Radius;
  /** Each site's radius, with the unusable ones replaced and recorded. */
  settle(sites: readonly { radius: Radius; line: number }[], ledger: Ledger): number[];
}

export function findRadii({ table, positions }: Located, options: ImportOptions): Radii {
  const { radius, radiusColumn, maxRadius } = options;
  if (radiusColumn === undefined) {
    return { description: formatDistance(radius!), read: () => radius!, settle: (sites) => sites.map(() => radius!) };
  }
  const column = columnNamed(table, radiusColumn, '--radius-column');
  const numberIn = numberReader(table, [column], options.decimal, angleColumns(positions));
  const columnUnit = wordsOf(table.header[column] ?? '').includes('km') ? 'km' : 'm';
  const tooLarge = `radius above ${formatDistance(maxRadius)}`;
  return {
    description: `${labelOf(table, column)}, in ${columnUnit}`,
    read(cells) {
      const cell = cellAt(cells, column);
      const [, digits = '', unit = columnUnit] = /^(.*?)(k?m)?$/s.exec(cell.toLowerCase())!;
      const metres = numberIn(digits.trim()) * (unit === 'km' ? 1000 : 1);
      if (Number.isNaN(metres)) return { problem: 'no radius', cell };
      if (metres < 1) return { problem: 'radius zero or below 1 m', cell };
      return metres > maxRadius ? { problem: tooLarge, cell } : metres;
    },
    settle(sites, ledger) {
      const usable = sites.map((site) => site.radius).filter((metres) => typeof metres === 'number');
      if (usable.length === 0 && radius === undefined) {
        const range = `from 1 m to ${formatDistance(maxRadius)}`;
        throw new InputError(`${table.name}: ${labelOf(table, column)} holds no radius ${range}: give --radius`);
      }
      const standIn = radius ?? quantile(usable, 0.5);
      const remedy = `set to ${radius === undefined ? 'the median, ' : ''}${formatDistance(standIn)}`;
      return sites.map(({ radius: given, line }) => {
        if (typeof given === 'number') return given;
        ledger.record('changed', `${given.problem}, ${remedy}`, line, () => quoted(given.cell));
        return standIn;
      });
    },
  };
}

/** Of two rows at one position, the one that reaches farther counts. */
export function larger(a: Radius, b: Radius): Radius {
  return typeof b === 'number' && (typeof a !== 'number' || b > a) ? b : a;
}
