import { InputError, quoted } from '@faircell/model';
import { comparable } from '../filters.ts';
import { filledColumns, hasWord, isTotal, labelsOf, oneOf } from '../meanings.ts';
import { oneLine } from '../site-names.ts';
import type { Site } from '../sites.ts';
import { cellAt, labelOf, sampleOf, type Table } from '../table/table.ts';
import { counted } from '../words.ts';
import type { Places } from './places.ts';

const STATION_WORDS =
  oneOf(`(?:site|station|cell|bs|bts|tower|sector|enb|enodeb|gnb)(?:id|name|code)? id name node standort
  estacion estacao`);
const SEVERAL = -1;

/** The index of the station that a cell names, by an id of one of its rows or by its name. */
function stationFinder(sites: readonly Site[]): (cell: string) => number | undefined {
  const exactly = (text: string): string => text;
  // A spreadsheet drops leading zeros, and people change the case.
  const ways = [exactly, comparable].flatMap((form) =>
    [({ listedIds }: Site) => listedIds, ({ name }: Site) => (name ? [name] : [])].map((namesOf) => {
      const indices = new Map<string, number>();
      for (const [index, site] of sites.entries()) {
        for (const name of namesOf(site).map(form))
          indices.set(name, (indices.get(name) ?? index) === index ? index : SEVERAL);
      }
      return (name: string): number | undefined => indices.get(form(name));
    }),
  );
  return (cell) => {
    const name = oneLine(cell);
    return ways.reduce<number | undefined>((found, way) => found ?? way(name), undefined);
  };
}

/** The column that names stations, if one does. Numbers match ids by chance, so they count only under such a header. */
export function stationColumn(table: Table, sites: readonly Site[]): number | undefined {
  const find = stationFinder(sites);
  const candidates = filledColumns(table)
    .map((column) => {
      const isNamed = hasWord(table, column, STATION_WORDS) && !hasWord(table, column, /^(?:user|ue|device|row)$/);
      const matches = sampleOf(table, column).filter(
        (cell) => (isNamed || /\p{L}/u.test(cell)) && find(cell) !== undefined,
      );
      return { column, matches };
    })
    .filter(({ matches }) => matches.length > 0)
    .sort((a, b) => b.matches.length - a.matches.length);
  const [best, ...others] = candidates.map(({ column }) => column);
  if (best === undefined) return undefined;
  const disagree = (other: number): boolean =>
    table.sample.some(({ cells }) => {
      const [one, another] = [best, other].map((column) => find(cellAt(cells, column)) ?? SEVERAL);
      return one !== another && one !== SEVERAL && another !== SEVERAL;
    });
  const rivals = others.filter(disagree);
  if (rivals.length === 0) return best;
  throw new InputError(
    `${table.name}: ${labelsOf(table, [best, ...rivals])} could each name the stations: give --users-site`,
  );
}

/** Traffic for each station, which is spread evenly over its disc. */
export function stationPlaces(table: Table, column: number, sites: readonly Site[]): Places {
  const find = stationFinder(sites);
  const named = new Set<number>();
  let unmatched = 0;
  return {
    table,
    columns: [column],
    angleColumns: [],
    description: `the disc of the station that ${labelOf(table, column)} names`,
    words: { kept: 'traffic of stations', place: 'of the same station' },
    rowsAreUsers: false,
    find({ cells, line }, ledger) {
      const cell = cellAt(cells, column);
      const station = find(cell);
      if (station === SEVERAL) {
        throw new InputError(
          `${table.name}:${line}: several stations are called ${quoted(cell)}: give --id a column that tells them apart`,
        );
      }
      if (station !== undefined) {
        named.add(station);
        return { keep: () => station };
      }
      if (isTotal(cell)) ledger.record('skipped', 'a total', line);
      else {
        unmatched++;
        ledger.record('filtered', 'names none of the stations', line, () => quoted(cell));
      }
      return undefined;
    },
    spread(steps, warn) {
      if (unmatched > 0)
        warn(`${table.name}: left out the traffic of ${counted(unmatched, 'row')} that no station matches`);
      const missing = sites.filter((_, index) => !named.has(index));
      if (missing.length > 0) {
        warn(
          `${table.name}: has no traffic for ${counted(missing.length, 'station')}, such as ${quoted(missing[0]!.id)}`,
        );
      }
      return { steps };
    },
    hints: () => [
      `The stations are called ${sites
        .slice(0, 3)
        .map(({ id }) => quoted(id))
        .join(', ')} and so on: see --id.`,
    ],
  };
}
