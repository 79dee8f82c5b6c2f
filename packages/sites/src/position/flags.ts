import { InputError } from '@faircell/model';
import { columnNamed, labelOf, type Table } from '../table/table.ts';
import { folded } from '../words.ts';
import type { Crs } from './crs.ts';
import { namesBothAxes } from './names.ts';
import type { NumberOptions } from './reader.ts';
import { oneColumn, type Source, twoColumns } from './sources.ts';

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

export function isPositionHeader(cells: string[], { lat, lon, latLon, lonLat }: PositionOptions): boolean {
  const named = [lat, lon, latLon, lonLat].flatMap((name) => (name && !/^[\d+]+$/.test(name) ? folded(name) : []));
  return namesBothAxes(cells) || (named.length > 0 && named.every((name) => cells.map(folded).includes(name)));
}

export function flaggedSource(table: Table, { lat, lon, latLon, lonLat, prefix }: PositionOptions): Source | undefined {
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
export function flagsFor(table: Table, { east, north, form }: Source, prefix: string): string {
  const names = (columns: number[]): string =>
    columns.length === 1 &&
    table.header[columns[0]!] &&
    table.header.indexOf(table.header[columns[0]!]!) === table.header.lastIndexOf(table.header[columns[0]!]!)
      ? labelOf(table, columns[0]!)
      : columns.map((column) => column + 1).join('+');
  if (!form) return `${prefix}lat ${names(north)} ${prefix}lon ${names(east)}`;
  return `${prefix}${form === 'latitude first' ? 'lat-lon' : 'lon-lat'} ${names(east)}`;
}
