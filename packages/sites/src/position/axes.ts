import { InputError } from '@faircell/model';
import type { Table } from '../table/table.ts';
import { type Crs, LOCAL, type Point, WGS84 } from './crs.ts';
import { flagsFor, type PositionOptions } from './flags.ts';
import { angleUnitOf, namesLength } from './header-units.ts';
import { degreesReader, isMost, metresReader, pointsIn, type ReadPoint } from './reader.ts';
import { describeSource, type Source, swapped } from './sources.ts';

/** Plain x and y up to this size are taken for local metres. National grids have larger numbers. */
const LARGEST_LOCAL_M = 50_000;

export function chooseCrs(table: Table, source: Source, options: PositionOptions, given: Crs | undefined): Crs {
  const { prefix, usualGrid } = options;
  if (given?.kind === 'local') return given;
  const sizeOf = ({ east, north }: Point): number => Math.max(Math.abs(east), Math.abs(north));
  const known = (read: ReadPoint): Point[] => pointsIn(table, read).filter(sizeOf);
  const angles = known(degreesReader(table, source, options)).filter(
    (point) => sizeOf(point) <= 360 && Math.min(Math.abs(point.east), Math.abs(point.north)) <= 90,
  );
  const numbers = known(metresReader(table, source, { decimal: options.decimal ?? '.' }));
  const isLength = namesLength(table, source);
  if (!isLength && given?.kind !== 'grid' && angleUnitOf(table, source.east[0]!)) return given ?? WGS84;
  const inDegrees = !isLength && angles.length * 2 >= numbers.length;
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
  if (isLength) {
    throw new InputError(
      `${table.name}: ${columns} are lengths. Name their grid, as in ${prefix}crs EPSG:2154, or give ${prefix}crs local`,
    );
  }
  const { east, north } = numbers.find((point) => sizeOf(point) > 90) ?? numbers[0]!;
  throw new InputError(
    `${table.name}: ${columns} hold numbers such as ${north} and ${east}, which are not degrees. ` +
      `Name their grid, as in ${prefix}crs EPSG:2154, or give ${prefix}crs local for plain metres`,
  );
}

/** Stops where the values say that the axes are the other way round, or cannot say which way they are. */
export function checkAxes(table: Table, source: Source, crs: Crs, raw: ReadPoint, options: PositionOptions): void {
  const { prefix } = options;
  const points = pointsIn(table, raw).filter(({ east, north }) => east !== 0 || north !== 0);
  const other = flagsFor(table, swapped(source), prefix);
  const place = `${table.name}: with ${describeSource(table, source, crs.kind === 'degrees')}`;
  if (crs.kind === 'degrees') {
    const crossed = table.sample.filter(({ cells }) => raw(cells) === 'hemisphere of the other axis');
    const pole = 90 / crs.unit;
    if (
      crossed.length > points.length ||
      isMost(points, ({ east, north }) => Math.abs(north) > pole && Math.abs(east) <= pole)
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

export function doubtOf(
  table: Table,
  source: Source,
  crs: Crs,
  raw: ReadPoint,
  { prefix, crs: given }: PositionOptions,
): string | undefined {
  if (crs.kind === 'local' && given === undefined) {
    return `${table.name}: the positions are taken for metres on a local plane: if they are on a grid, give ${prefix}crs`;
  }
  if (crs.isUntied) {
    return `${table.name}: no shift from ${crs.name} to WGS 84 is published, so distances are right but all latitudes and longitudes may be off by some hundred metres`;
  }
  if (crs.kind !== 'degrees' || source.orderedBy !== 'y') return undefined;
  if (pointsIn(table, raw).some(({ east }) => Math.abs(east) > 90)) return undefined;
  return `${table.name}: x is taken for the longitude, as GIS programs write it: if it is the latitude, give ${flagsFor(table, swapped(source), prefix)}`;
}
