import { InputError, quoted } from '@faircell/model';
import { NothingFound } from '../table/open.ts';
import { cellAt, columnNamed, describeColumns, labelOf, type Table } from '../table/table.ts';
import { folded } from '../words.ts';
import { parseAngle } from './angle.ts';
import { type Crs, LOCAL, type Point, resolveCrs, WGS84 } from './crs.ts';
import { namesBothAxes } from './names.ts';
import { degreesReader, metresReader, type NumberOptions, pointsIn, positionReader, type ReadPoint } from './reader.ts';
import { describeSource, findSources, oneColumn, type Source, twoColumns } from './sources.ts';

export interface PositionOptions extends NumberOptions {
  lat?: string;
  lon?: string;
  latLon?: string;
  lonLat?: string;
  crs?: string;
  /** What this file's flags start with: `--` or `--users-`. */
  prefix: string;
  /** For coordinates that are not degrees, where `crs` is not given. */
  usualGrid?: Crs;
}

export interface Positions {
  read: ReadPoint;
  crs: Crs;
  columns: number[];
  description: string;
}

/** Plain x and y up to this size are taken for local metres. National grids have larger numbers. */
const LARGEST_LOCAL_M = 50_000;

export function isPositionHeader(cells: string[], { lat, lon, latLon, lonLat }: PositionOptions): boolean {
  const named = [lat, lon, latLon, lonLat].flatMap((name) => (name && !/^[\d+]+$/.test(name) ? folded(name) : []));
  return namesBothAxes(cells) || (named.length > 0 && named.every((name) => cells.map(folded).includes(name)));
}

/** Settles where the positions are and what they mean, or says which flag would. */
export async function findPositions(table: Table, options: PositionOptions): Promise<Positions> {
  const { prefix } = options;
  const given = options.crs === undefined ? undefined : await resolveCrs(options.crs, `${prefix}crs`);
  const expected = given ?? options.usualGrid;
  const chosen = flaggedSource(table, options) ?? onlySource(table, options, (expected ?? WGS84).kind !== 'degrees');
  const source = chosen.orderedBy === 'nothing' ? settleOrder(table, chosen, options) : chosen;
  const declared = source.crs ?? (source.form === 'points' ? table.crs : undefined);
  const crs = chooseCrs(
    table,
    source,
    options,
    given ?? (declared ? await resolveCrs(declared, table.name) : undefined),
  );
  const raw = (crs.kind === 'degrees' ? degreesReader : metresReader)(table, source, options);
  checkAxes(table, source, crs, raw, options);
  return {
    read: positionReader(table, raw, crs),
    crs,
    columns: [...new Set([...source.north, ...source.east])],
    description: `${describeSource(table, source, crs.kind === 'degrees')}, in ${crs.name}`,
  };
}

function flaggedSource(table: Table, { lat, lon, latLon, lonLat, prefix }: PositionOptions): Source | undefined {
  const ways = [lat ?? lon, latLon, lonLat].filter((way) => way !== undefined).length;
  if (ways > 1 || (lat === undefined) !== (lon === undefined)) {
    throw new InputError(`give both ${prefix}lat and ${prefix}lon, or one of ${prefix}lat-lon and ${prefix}lon-lat`);
  }
  if (latLon !== undefined) return oneColumn('flags', columnNamed(table, latLon, `${prefix}lat-lon`), 'north');
  if (lonLat !== undefined) return oneColumn('flags', columnNamed(table, lonLat, `${prefix}lon-lat`), 'east');
  if (lat === undefined || lon === undefined) return undefined;
  const columnsOf = (names: string, flag: string): number[] =>
    (table.header.includes(names) ? [names] : names.split('+')).map((name) => columnNamed(table, name, prefix + flag));
  const [east, north] = [columnsOf(lon, 'lon'), columnsOf(lat, 'lat')];
  if (east[0] === north[0]) {
    throw new InputError(`for one column that holds both, give ${prefix}lat-lon or ${prefix}lon-lat`);
  }
  return twoColumns('flags', east, north);
}

/** The flags that would choose this source. */
function flagsFor(table: Table, { east, north, form }: Source, prefix: string): string {
  const names = (columns: number[]): string =>
    columns.length === 1 &&
    table.header[columns[0]!] &&
    table.header.indexOf(table.header[columns[0]!]!) === table.header.lastIndexOf(table.header[columns[0]!]!)
      ? labelOf(table, columns[0]!)
      : columns.map((column) => column + 1).join('+');
  if (!form) return `${prefix}lat ${names(north)} ${prefix}lon ${names(east)}`;
  return `${prefix}${form === 'latitude first' ? 'lat-lon' : 'lon-lat'} ${names(east)}`;
}

function swapped({ east, north, form, orderedBy }: Source): Source {
  if (!form) return twoColumns(orderedBy, north, east);
  return oneColumn(orderedBy, east[0]!, form === 'latitude first' ? 'east' : 'north');
}

function onlySource(table: Table, options: PositionOptions, prefersGrid: boolean): Source {
  const { prefix } = options;
  const groups = findSources(table, prefersGrid);
  const filledRows = (source: Source): number =>
    table.sample.filter(({ cells }) => source.texts(cells)?.every((text) => /\d/.test(text))).length;
  const sources = groups.find((group) => group.some(filledRows)) ?? groups[0];
  if (!sources) {
    throw new NothingFound(
      `${table.name}: found no position columns: name them with ${prefix}lat and ${prefix}lon, or ${prefix}lat-lon for one that holds both\n${describeColumns(table)}`,
    );
  }
  // Many lists give each position twice, in decimal degrees and in minutes and seconds.
  const [best, ...others] = sources.toSorted((a, b) => filledRows(b) - filledRows(a) || a.east.length - b.east.length);
  if (others.every((other) => agree(table, best!, other, options))) return best!;
  const choices = sources.slice(0, 6).map((source) => `  ${flagsFor(table, source, prefix)}`);
  throw new InputError(
    `${table.name}: several columns could be the position. Choose with one of\n${choices.join('\n')}`,
  );
}

function agree(table: Table, first: Source, second: Source, options: NumberOptions): boolean {
  const readers = [first, second].map((source) => degreesReader(table, source, options));
  const apart = table.sample.flatMap(({ cells }) => {
    const [a, b] = readers.map((read) => read(cells));
    return typeof a === 'object' && typeof b === 'object' ? Math.hypot(a.east - b.east, a.north - b.north) : [];
  });
  return apart.filter((degrees) => degrees < 5e-4).length > 0.95 * apart.length;
}

function isMost(points: readonly Point[], holds: (point: Point) => boolean): boolean {
  return points.filter(holds).length * 2 > points.length;
}

/** For a pair in one cell whose header gives no order. Only letters or a size above 90 can tell. */
function settleOrder(table: Table, source: Source, options: PositionOptions): Source {
  const texts = table.sample.flatMap(({ cells }) => source.texts(cells) ?? []);
  if (texts.every((text) => parseAngle(text)?.hemisphere)) return { ...source, form: 'with hemispheres' };
  const points = pointsIn(table, degreesReader(table, source, options));
  const isLongitude = (degrees: number): boolean => Math.abs(degrees) > 90 && Math.abs(degrees) <= 360;
  if (isMost(points, ({ east }) => isLongitude(east))) return source;
  if (isMost(points, ({ north }) => isLongitude(north))) return swapped(source);
  const example = table.sample.find(({ cells }) => source.texts(cells))!;
  const [either, or] = [source, swapped(source)].map((each) => flagsFor(table, each, options.prefix));
  throw new InputError(
    `${table.name}:${example.line}: nothing says whether ${quoted(cellAt(example.cells, source.east[0]!))} has the latitude first: give ${either} or ${or}`,
  );
}

function chooseCrs(table: Table, source: Source, options: PositionOptions, given: Crs | undefined): Crs {
  const { prefix, usualGrid } = options;
  if (given?.kind === 'local') return given;
  const sizeOf = ({ east, north }: Point): number => Math.max(Math.abs(east), Math.abs(north));
  const known = (read: ReadPoint): Point[] => pointsIn(table, read).filter(sizeOf);
  const angles = known(degreesReader(table, source, options)).filter(
    (point) => sizeOf(point) <= 360 && Math.min(Math.abs(point.east), Math.abs(point.north)) <= 90,
  );
  const numbers = known(metresReader(table, source, { decimal: options.decimal ?? '.' }));
  const inDegrees = angles.length * 2 >= numbers.length;
  const columns = describeSource(table, source, inDegrees);
  const isPlane = source.orderedBy === 'y' || source.orderedBy === 'northing';
  if (isPlane && !given && usualGrid?.kind === 'local') return usualGrid;
  if (inDegrees) {
    if (given?.kind === 'grid' && angles.length > 0) {
      throw new InputError(
        `${table.name}: ${columns} look like degrees, but ${given.name} is a grid: give ${prefix}crs wgs84`,
      );
    }
    const isCoarse = angles.every(({ east, north }) => Number.isInteger(east * 10) && Number.isInteger(north * 10));
    if (given || !isPlane || !isCoarse) return given ?? WGS84;
    throw new InputError(
      `${table.name}: the positions can be degrees or metres: give ${prefix}crs wgs84 or ${prefix}crs local`,
    );
  }
  const grid = given ?? usualGrid;
  if (grid && grid.kind !== 'degrees') return grid;
  if (!given && isPlane && numbers.every((point) => sizeOf(point) <= LARGEST_LOCAL_M)) return LOCAL;
  const { east, north } = numbers.find((point) => sizeOf(point) > 90) ?? numbers[0]!;
  throw new InputError(
    `${table.name}: ${columns} hold numbers such as ${north} and ${east}, which are not degrees. ` +
      `Name their grid, as in ${prefix}crs EPSG:2154, or give ${prefix}crs local for plain metres`,
  );
}

/** Stops where the values say that the axes are the other way round, or cannot say which way they are. */
function checkAxes(table: Table, source: Source, crs: Crs, raw: ReadPoint, options: PositionOptions): void {
  const { prefix } = options;
  const points = pointsIn(table, raw).filter(({ east, north }) => east !== 0 || north !== 0);
  const other = flagsFor(table, swapped(source), prefix);
  const place = `${table.name}: with ${describeSource(table, source, crs.kind === 'degrees')}`;
  if (crs.kind === 'degrees') {
    const crossed = table.sample.filter(({ cells }) => raw(cells) === 'hemisphere of the other axis');
    if (
      crossed.length > points.length ||
      isMost(points, ({ east, north }) => Math.abs(north) > 90 && Math.abs(east) <= 90)
    ) {
      throw new InputError(`${place}, the latitudes cannot be latitudes. If the two are swapped, give ${other}`);
    }
  }
  if (crs.kind !== 'grid' || points.length === 0) return;
  const fits = isMost(points, (point) => crs.covers(crs.convert(point)));
  const fitsSwapped = isMost(points, ({ east, north }) => crs.covers(crs.convert({ east: north, north: east })));
  if (fits && fitsSwapped && crs.xMayBeNorth && source.orderedBy === 'y') {
    throw new InputError(
      `${table.name}: in ${crs.name}, surveyors' x is the northing and GIS programs' x is the easting, and both fit here: give ${other} or ${flagsFor(table, source, prefix)}`,
    );
  }
  if (fits) return;
  const advice = fitsSwapped ? `If the two are swapped, give ${other}` : `Check ${prefix}crs, or give its proj string`;
  throw new InputError(`${place}, the positions lie outside the area of ${crs.name}. ${advice}`);
}
