import { InputError, quoted } from '@faircell/model';
import type { Ledger } from './ledger.ts';
import { angleColumns, type Located } from './located.ts';
import { numberReader } from './numbers.ts';
import type { ImportOptions } from './options.ts';
import { quantile } from './position/plane.ts';
import { isMostly } from './position/sources.ts';
import { cellAt, columnNamed, labelOf, sampleOf, type Table, type Warn } from './table/table.ts';
import { lengthUnitIn, lengthUnitNamed, METRE, splitLength } from './units.ts';
import { folded, formatDistance } from './words.ts';

/** A radius in metres, or the cell that gave none. */
export type Radius = number | { problem: string; cell: string };

export interface Radii {
  columns: (number | undefined)[];
  description: string;
  read(cells: readonly string[]): Radius;
  /** Each site's radius, with the unusable ones replaced and recorded. */
  settle(sites: readonly { radius: Radius; line: number }[], ledger: Ledger): number[];
}

/** A median radius below this, in a column that names no unit, is more likely in kilometres or miles. */
const SMALLEST_USUAL_M = 10;

export function findRadii({ table, positions }: Located, options: ImportOptions, warn: Warn): Radii {
  const { radius, radiusColumn, maxRadius } = options;
  if (radiusColumn === undefined) {
    const settle: Radii['settle'] = (sites) => sites.map(() => radius!);
    return { columns: [], description: formatDistance(radius!), read: () => radius!, settle };
  }
  const column = columnNamed(table, radiusColumn, '--radius-column');
  const label = labelOf(table, column);
  const numberIn = numberReader(table, [column], options.decimal, angleColumns(positions));
  const columnUnit =
    options.radiusUnit ??
    lengthUnitIn(table.header[column] ?? '', table.name, 'give --radius-unit m, km, ft, yd, mi or nmi') ??
    // Some tables have a row of units under their header.
    lengthUnitNamed(cellAt(table.sample[0]!.cells, column));
  const unitColumn = columnUnit ? undefined : unitColumnOf(table, column);
  const tooLarge = `radius above ${formatDistance(maxRadius)}`;
  const inMetres = (cells: readonly string[]): number => {
    const { digits, unit } = splitLength(cellAt(cells, column));
    if (unit || unitColumn === undefined) return numberIn(digits) * (unit ?? columnUnit ?? METRE).metres;
    return numberIn(digits) * (lengthUnitNamed(cellAt(cells, unitColumn))?.metres ?? Number.NaN);
  };
  const usualM = quantile(table.sample.map(({ cells }) => inMetres(cells)).filter(Boolean), 0.5);
  if (!columnUnit && usualM < SMALLEST_USUAL_M) {
    warn(
      `${table.name}: ${label} is taken for metres, so the median radius is ${formatDistance(usualM)}: see --radius-unit`,
    );
  }
  const unitName =
    unitColumn === undefined ? (columnUnit ?? METRE).symbol : `the units of ${labelOf(table, unitColumn)}`;
  return {
    columns: [column, unitColumn],
    description: `${label}, in ${unitName}`,
    read(cells) {
      const cell = cellAt(cells, column);
      const metres = inMetres(cells);
      if (Number.isNaN(metres)) return { problem: 'no radius', cell };
      if (metres < 1) return { problem: 'radius zero or below 1 m', cell };
      return metres > maxRadius ? { problem: tooLarge, cell } : metres;
    },
    settle(sites, ledger) {
      const usable = sites.map((site) => site.radius).filter((metres) => typeof metres === 'number');
      if (usable.length === 0 && radius === undefined) {
        const range = `from 1 m to ${formatDistance(maxRadius)}`;
        throw new InputError(`${table.name}: ${label} holds no radius ${range}: give --radius or --radius-unit`);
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

/** A column of units that is named after the radius column, or is called just that and follows it. */
function unitColumnOf(table: Table, column: number): number | undefined {
  const names = table.header.map(folded);
  return [...names.keys()].find((other) => {
    const rest = names[other]!.replace(/units?|uom|einheit|unite/, '');
    const belongs = rest !== names[other] && (rest === names[column] || (rest === '' && other === column + 1));
    return belongs && isMostly(sampleOf(table, other), lengthUnitNamed);
  });
}

/** Of two rows at one position, the one that reaches farther counts. */
export function larger(a: Radius, b: Radius): Radius {
  return typeof b === 'number' && (typeof a !== 'number' || b > a) ? b : a;
}
