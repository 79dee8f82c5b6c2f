import { InputError, quoted } from '@faircell/model';
import { cellAt, type Table } from '../table/table.ts';
import { type LengthUnit, lengthUnitIn, lengthUnitNamed } from '../units.ts';
import { wordsOf } from '../words.ts';
import type { Crs } from './crs.ts';
import { axisOf } from './names.ts';
import type { ReadPoint } from './reader.ts';
import type { Source } from './sources.ts';

/** `size` is in metres for a length, and in degrees for an angle. */
interface Unit {
  symbol: string;
  size: number;
}

const LENGTH_ADVICE = 'write m, km, ft, yd or mi there, or no unit';
const SYSTEM_WORDS =
  /^(?:utm|wgs|epsg|etrs|nad|osgb|bng|itm|rd|gk|mga|gda|lambert|gauss|mercator|local|grid|zone|projected|plane|coord\p{L}*|[en])$/u;
const DEGREE_WORDS = /^(?:dd|dms|deg\p{L}*|dec\p{L}*|dezimal\p{L}*|grad(?:os|i)?|graus|geo\p{L}*)$/u;
/** "Grad" is left out, since it is German for a degree. */
const ANGLE_UNITS: [RegExp, Unit][] = [
  [/^(?:rad|radians?)$/, { symbol: 'radians', size: 180 / Math.PI }],
  [/^(?:gons?|grads|gradians?)$/, { symbol: 'grads', size: 0.9 }],
  [/^arcsec(?:ond)?s?$/, { symbol: 'seconds of arc', size: 1 / 3600 }],
  [/^arcmin(?:ute)?s?$/, { symbol: 'minutes of arc', size: 1 / 60 }],
];
/** Feet differ by two in a million, which is metres on a state's grid. A header's "ft" means the grid's own. */
const SAME_UNIT = 1e-4;

/** The columns of both coordinates, where each is one number that a unit could apply to. */
function unitColumns({ east, north, orderedBy, form }: Source): number[] {
  const isFormatted = orderedBy === 'format' && !form?.endsWith('first');
  return isFormatted || east.length > 1 || north.length > 1 ? [] : [east[0]!, north[0]!];
}

function unitBelow(table: Table, column: number): LengthUnit | undefined {
  return lengthUnitNamed(cellAt(table.sample[0]?.cells ?? [], column));
}

/** Whether the headers rule out degrees. A latitude's header may hold any remark, and its `m` could be minutes. */
export function namesLength(table: Table, source: Source): boolean {
  const isLength = (word: string): boolean => word !== 'm' && lengthUnitNamed(word) !== undefined;
  const isPlane = source.orderedBy === 'y' || source.orderedBy === 'northing';
  return unitColumns(source).some((column) => {
    const words = wordsOf(table.header[column] ?? '');
    if (!isPlane) return words.some(isLength);
    return !words.some((word) => DEGREE_WORDS.test(word)) && !angleUnitOf(table, column) && lengthOf(table, column);
  });
}

function lengthOf(table: Table, column: number): Unit | undefined {
  // Brackets may name the system or the axis, as in "X (Lambert 93)".
  const namesSystem = (words: string): boolean =>
    /\p{L}{2}[ :-]?\d\d|^\W*\d{4,5}\W*$|\b[A-Z]{3,5}\b/u.test(words) ||
    wordsOf(words).some((word) => SYSTEM_WORDS.test(word) || axisOf(word));
  const header = (table.header[column] ?? '').replace(/[([][^)\]]*[)\]]|\sin\s.*/gi, (remark) =>
    namesSystem(remark) ? ` ${remark.replace(/[()[\]]|\sin\s/gi, ' ')}` : remark,
  );
  const unit = lengthUnitIn(header, table.name, LENGTH_ADVICE) ?? unitBelow(table, column);
  return unit && { symbol: unit.symbol, size: unit.metres };
}

export function angleUnitOf(table: Table, column: number): Unit | undefined {
  const words = wordsOf((table.header[column] ?? '').replace(/\barc\W/i, 'arc'));
  return ANGLE_UNITS.find(([pattern]) => words.some((word) => pattern.test(word)))?.[1];
}

/** The unit that the headers give both coordinates, and what turns it into the system's own. */
export function headerUnit(table: Table, source: Source, crs: Crs): { symbol: string; factor: number } | undefined {
  const columns = unitColumns(source);
  const [east, north] = columns.map((column) => (crs.kind === 'degrees' ? angleUnitOf : lengthOf)(table, column));
  const factorOf = (unit: Unit | undefined): number =>
    unit && Math.abs(unit.size / crs.unit - 1) > SAME_UNIT ? unit.size / crs.unit : 1;
  if (factorOf(east) !== factorOf(north)) {
    const headers = columns.map((column) => quoted(table.header[column] ?? '')).join(' and ');
    throw new InputError(`${table.name}: ${headers} are not in one unit: write the same unit in both`);
  }
  return east && { symbol: east.symbol, factor: factorOf(east) };
}

export function scaled(read: ReadPoint, factor: number): ReadPoint {
  if (factor === 1) return read;
  return (cells) => {
    const point = read(cells);
    return typeof point === 'string' ? point : { east: point.east * factor, north: point.north * factor };
  };
}
