import { InputError, quoted } from '@faircell/model';
import type { ImportOptions } from './options.ts';
import type { Crs, Point } from './position/crs.ts';
import { planeAround } from './position/plane.ts';
import { cellAt, columnNamed, labelOf, type Table } from './table/table.ts';
import { formatDistance } from './words.ts';

export interface Filter<Subject> {
  /** Why the subject is left out, if it is. */
  refuses(subject: Subject): string | undefined;
  /** What the file holds instead, for when nothing passes. */
  hints(): string[];
}

export interface ColumnFilter extends Filter<readonly string[]> {
  columns: number[];
}

const VALUES_SHOWN = 12;

/** `01` and `1` are one network, and `Télé` and `TELE` one operator. */
export function comparable(text: string): string {
  if (/^[+-]?\d{1,15}(?:[.,]\d+)?$/.test(text)) return String(Number(text.replace(',', '.')));
  return text.normalize('NFKD').replace(/\p{M}/gu, '').replace(/\s+/g, ' ').toLowerCase();
}

/** The filters of `--where`. A row must pass all of them. */
export function columnFilter(table: Table, where: ImportOptions['where'], flag: string): ColumnFilter {
  const tests = where.map(({ column: name, values, negated }) => {
    const column = columnNamed(table, name, flag);
    const wanted = new Set([values, ...values.split(',')].map((value) => comparable(value.trim())));
    const reason = `${labelOf(table, column)} is ${negated ? '' : 'not '}${quoted(values)}`;
    return { column, wanted, negated, reason, seen: new Set<string>() };
  });
  return {
    columns: tests.map(({ column }) => column),
    refuses: (cells) =>
      tests.find(({ column, wanted, negated, seen }) => {
        const cell = cellAt(cells, column);
        if (seen.size <= VALUES_SHOWN) seen.add(cell);
        return wanted.has(comparable(cell)) === negated;
      })?.reason,
    hints: () =>
      tests
        .filter(({ seen }) => seen.size > 0)
        .map(({ column, seen }) => {
          const values = [...seen].slice(0, VALUES_SHOWN).map(quoted).join(', ');
          return `${labelOf(table, column)} holds ${values}${seen.size > VALUES_SHOWN ? ' and more' : ''}`;
        }),
  };
}

/** The filters of `--bbox` and `--near`: in degrees, or in metres on a local plane. */
export function areaFilter({ bbox, near, within }: ImportOptions, crs: Crs): Filter<Point> {
  const isLocal = crs.kind === 'local';
  const isOnEarth = (lat: number, lon: number): boolean => isLocal || (Math.abs(lat) <= 90 && Math.abs(lon) <= 180);
  const [west = -Infinity, south = -Infinity, east = Infinity, north = Infinity] = bbox ?? [];
  if (bbox && !(isOnEarth(south, west) && isOnEarth(north, east) && south <= north)) {
    throw new InputError('--bbox: give WEST,SOUTH,EAST,NORTH in degrees, with SOUTH below NORTH');
  }
  // West above east crosses the antimeridian. A box that then spans half the world has its edges mixed up.
  if (west > east && (isLocal || west - east < 180)) {
    throw new InputError(`--bbox: WEST (${west}) lies east of EAST (${east}): the order is WEST,SOUTH,EAST,NORTH`);
  }
  if (near && !isOnEarth(near[0]!, near[1]!)) throw new InputError('--near: give LAT,LON in degrees, latitude first');
  const centre = near && { north: near[0]!, east: near[1]! };
  const offset =
    centre &&
    (isLocal
      ? (point: Point): Point => ({ east: point.east - centre.east, north: point.north - centre.north })
      : planeAround(centre));
  const tooFar = `more than ${formatDistance(within ?? 0)} from --near`;
  const seen = [Infinity, Infinity, -Infinity, -Infinity] as [number, number, number, number];
  return {
    refuses(point) {
      seen[0] = Math.min(seen[0], point.east);
      seen[1] = Math.min(seen[1], point.north);
      seen[2] = Math.max(seen[2], point.east);
      seen[3] = Math.max(seen[3], point.north);
      const isBetween =
        west <= east ? point.east >= west && point.east <= east : point.east >= west || point.east <= east;
      if (!isBetween || point.north < south || point.north > north) return 'outside --bbox';
      const apart = offset?.(point);
      return apart && Math.hypot(apart.east, apart.north) > within! ? tooFar : undefined;
    },
    hints() {
      if (seen[0] === Infinity) return [];
      const [left, bottom, right, top] = seen.map((degrees) => degrees.toFixed(4));
      return [`The rows lie at longitude ${left} to ${right}, latitude ${bottom} to ${top}.`];
    },
  };
}
