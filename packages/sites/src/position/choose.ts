import { InputError, quoted } from '@faircell/model';
import { cellAt, describeColumns, NothingFound, type Table } from '../table/table.ts';
import { parseAngle } from './angle.ts';
import { flagsFor, type PositionOptions } from './flags.ts';
import { degreesReader, isMost, type NumberOptions, pointsIn } from './reader.ts';
import { findSources, isCoordinate, type Source, swapped } from './sources.ts';

export function onlySource(table: Table, options: PositionOptions, prefersGrid: boolean): Source {
  const { prefix } = options;
  const groups = findSources(table, prefersGrid);
  const filledRows = (source: Source): number =>
    table.sample.filter(({ cells }) => source.texts(cells)?.every(isCoordinate)).length;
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

/** For a pair in one cell whose header gives no order. Only letters or a size above 90 can tell. */
export function settleOrder(table: Table, source: Source, options: PositionOptions): Source {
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
