import { InputError } from '@faircell/model';
import { type DecimalMark, numberReader } from '../numbers.ts';
import { cellAt, columnLike, labelOf, type Table } from '../table/table.ts';
import { lengthUnitNamed, splitLength } from '../units.ts';
import { wordsOf } from '../words.ts';
import { type Angle, isNorthSouth, parseAngle } from './angle.ts';
import type { Crs, Point } from './crs.ts';
import { meaningOfO } from './names.ts';
import { quantile } from './plane.ts';
import type { Source } from './sources.ts';

export interface NumberOptions {
  decimal?: DecimalMark;
  letterO?: 'east' | 'west';
}

/** A row's position, or why it has none. */
export type ReadPoint = (cells: readonly string[]) => Point | string;

const MISSING = /^(?:|#?n\/?[ad]|null|none|nan|-+|\?|\\N)$/i;
const UNREADABLE = 'unreadable position';

function withTexts(source: Source, read: (east: string, north: string) => Point | string): ReadPoint {
  return (cells) => {
    const texts = source.texts(cells);
    const point = texts ? read(...texts) : UNREADABLE;
    if (point !== UNREADABLE) return point;
    if ((texts ?? [cells[source.east[0]!] ?? '']).some((text) => MISSING.test(text.trim()))) return 'no position';
    return source.form === 'points' ? 'not a point' : UNREADABLE;
  };
}

/** The coordinates as plain numbers. */
export function metresReader(table: Table, source: Source, options: NumberOptions): ReadPoint {
  const numberIn = numberReader(table, [...source.east, ...source.north], source.form ? '.' : options.decimal);
  // A cell may repeat the unit of its header, but no other.
  const headerUnits = wordsOf(table.header[source.east[0]!] ?? '').flatMap((word) => lengthUnitNamed(word) ?? []);
  const lengthIn = (text: string): number => {
    if (headerUnits.length !== 1) return numberIn(text);
    const { digits, unit } = splitLength(text);
    return numberIn(unit === headerUnits[0] ? digits : text);
  };
  return withTexts(source, (eastText, northText) => {
    const [east, north] = [lengthIn(eastText), lengthIn(northText)];
    return Number.isNaN(east + north) ? UNREADABLE : { east, north };
  });
}

/** The coordinates as signed degrees, whatever their range. */
export function degreesReader(table: Table, source: Source, options: NumberOptions): ReadPoint {
  const header = table.header[source.east[0]!] ?? '';
  const letterO = options.letterO ?? meaningOfO(header);
  const isNegative = ({ hemisphere }: Angle): boolean => {
    if (hemisphere !== 'O') return hemisphere === 'S' || hemisphere === 'W';
    if (letterO) return letterO === 'west';
    throw new InputError(
      `${table.name}: the O in ${labelOf(table, source.east[0]!)} can be Ost or Oeste: give --letter-o east or --letter-o west`,
    );
  };
  // Some lists give sizes only, under a header such as "Longitude (W)".
  const [eastSign, northSign] = [
    /(?<!\b(?:e|east)\W{1,3})\b(?:w|west|oeste|ouest)\W*$/i.test(header.replaceAll('_', ' ')) ? -1 : 1,
    /(?:\(°? ?s\)|° ?s|(?<!north\W{1,3})\b(?:south|sur|sul))\W*$/i.test(
      (table.header[source.north[0]!] ?? '').replaceAll('_', ' '),
    )
      ? -1
      : 1,
  ];
  const signed = (angle: Angle, sign: number): number =>
    (angle.hemisphere ? isNegative(angle) : sign < 0 && !source.form) ? 0 - Math.abs(angle.degrees) : angle.degrees;
  return withTexts(source, (eastText, northText) => {
    let [east, north] = [parseAngle(eastText), parseAngle(northText)];
    if (!east || !north) return UNREADABLE;
    // In one cell, the letters say which is which.
    if (source.form && isNorthSouth(east)) [east, north] = [north, east];
    if (isNorthSouth(east) || (north.hemisphere && !isNorthSouth(north))) return 'hemisphere of the other axis';
    if ([east, north].some((angle) => angle.degrees < 0 && angle.hemisphere && !isNegative(angle))) {
      return 'minus sign against the hemisphere';
    }
    return { east: signed(east, eastSign), north: signed(north, northSign) };
  });
}

export function pointsIn(table: Table, read: ReadPoint): Point[] {
  return table.sample.map(({ cells }) => read(cells)).filter((point) => typeof point !== 'string');
}

export function isMost(points: readonly Point[], holds: (point: Point) => boolean): boolean {
  return points.filter(holds).length * 2 > points.length;
}

/** Positions in WGS 84 degrees, or in local metres, with those that cannot be real refused. */
export function positionReader(table: Table, raw: ReadPoint, crs: Crs): ReadPoint {
  if (crs.kind === 'local') {
    return (cells) => {
      const point = raw(cells);
      return typeof point === 'string' || Math.hypot(point.east, point.north) < 1e8 ? point : 'position out of range';
    };
  }
  // Longitudes may run from 0 to 360, but a stray 200 in a list of Europe is a mistake.
  const longitudes = pointsIn(table, raw).map(({ east }) => east);
  const mostEast = quantile(longitudes, 0.5) > 170 ? 360 : 180;
  const zoneColumn = columnLike(table, [/^(?:utm)?(?:zon[ea]|huso|fuso)(?:utm)?$/]);
  return (cells) => {
    if (crs.utmZone && zoneColumn !== undefined) {
      // A number far from the zone's belongs to some other kind of zone.
      const zonesApart = Math.abs(Number.parseInt(cellAt(cells, zoneColumn), 10) - crs.utmZone);
      if (zonesApart > 0 && zonesApart <= 7) return `not in UTM zone ${crs.utmZone}`;
    }
    const given = raw(cells);
    if (typeof given === 'string') return given;
    if (given.east === 0 && given.north === 0) return 'position 0, 0, which stands for unknown';
    if (crs.kind === 'degrees' && (given.east < -180 || given.east > mostEast)) return 'position out of range';
    const point = crs.convert(
      given.east > 180 && crs.kind === 'degrees' ? { ...given, east: given.east - 360 } : given,
    );
    if (!(Math.abs(point.north) <= 90 && Math.abs(point.east) <= 180)) return 'position out of range';
    return point.east === -180 ? { ...point, east: 180 } : point;
  };
}
