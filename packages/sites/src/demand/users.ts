import { checkLimit, quoted } from '@faircell/model';
import { type Account, accountOf, eachRow } from '../account.ts';
import { columnFilter } from '../filters.ts';
import { newLedger } from '../ledger.ts';
import { locateIn } from '../located.ts';
import { isTimeColumn, labelsOf, withoutPercent } from '../meanings.ts';
import { numberReader } from '../numbers.ts';
import type { Settings } from '../options.ts';
import { isPositionHeader, type PositionOptions } from '../position/flags.ts';
import type { SiteList } from '../sites.ts';
import { tableOf } from '../table/header.ts';
import { withSheet } from '../table/open.ts';
import { cellAt, columnNamed, labelOf, NothingFound, type Sheet, type Warn } from '../table/table.ts';
import { timelineOf } from '../time/timeline.ts';
import { folded } from '../words.ts';
import { areaPlaces, polygonColumn } from './areas.ts';
import { stationColumn, stationPlaces } from './by-station.ts';
import type { Places, Spread } from './places.ts';
import { pointPlaces } from './points.ts';
import { parsePolygons } from './polygon.ts';
import { weightColumn } from './weights.ts';

export interface Demand extends Spread {
  account: Account;
}

/** Keys and values that one user takes in a scenario's file. */
const VALUES_PER_USER = 7;

/** The demand in a table of positions, of polygons or of traffic for each station. */
export function readDemand(path: string, settings: Settings, list: SiteList, warn: Warn): Promise<Demand> {
  const { encoding, onProgress, usersSheet: sheet } = settings;
  return withSheet(
    path,
    { encoding, onProgress, sheet, sheetFlag: '--users-sheet', asksForSheet: true },
    warn,
    (opened) => findPlaces(opened, settings, list, warn),
    (places) => collect(places, settings, warn),
  );
}

async function findPlaces(sheet: Sheet, settings: Settings, list: SiteList, warn: Warn): Promise<Places> {
  const { usersLat: lat, usersLon: lon, usersLatLon: latLon, usersLonLat: lonLat, usersCrs: crs, usersSite } = settings;
  const position: PositionOptions = {
    ...settings,
    lat,
    lon,
    latLon,
    lonLat,
    crs,
    usualGrid: list.crs,
    prefix: '--users-',
  };
  const flagged = [usersSite, settings.usersWeight, settings.usersTime].flatMap((name) =>
    name && /\p{L}/u.test(name) ? folded(name) : [],
  );
  const isHeader = (cells: string[]): boolean =>
    isPositionHeader(cells, position) || cells.some((cell) => flagged.includes(folded(cell)));
  // A first row whose weight is missing has no number, and is still no header.
  const ids = new Set(list.sites.flatMap(({ listedIds }) => listedIds));
  const isData = (cell: string): boolean => ids.has(cell.trim()) || parsePolygons(cell.trim()) !== undefined;
  const table = await tableOf(sheet, isHeader, (cells) => !cells.some(isData));
  if (usersSite !== undefined) return stationPlaces(table, columnNamed(table, usersSite, '--users-site'), list.sites);
  const polygons = (lat ?? lon ?? latLon ?? lonLat) === undefined ? polygonColumn(table) : undefined;
  if (polygons !== undefined) return areaPlaces(table, polygons, list, settings, position);
  try {
    return pointPlaces(await locateIn(table, position, warn), list, settings);
  } catch (error) {
    if (!(error instanceof NothingFound)) throw error;
    const stations = stationColumn(table, list.sites);
    if (stations !== undefined) return stationPlaces(table, stations, list.sites);
    throw new NothingFound(`${error.message}\nNo column holds the stations' ids either: see --users-site and --id.`);
  }
}

async function collect(places: Places, settings: Settings, warn: Warn): Promise<Demand> {
  const { table, words } = places;
  const timeline = timelineOf(table, settings, warn);
  const filter = columnFilter(table, settings.usersWhere ?? [], '--users-where');
  const taken = [...places.columns, ...timeline.columns, ...filter.columns];
  const column = weightColumn(places, taken, settings.usersWeight, warn);
  const numberIn = numberReader(table, column === undefined ? [] : [column], settings.decimal, places.angleColumns);
  const isTimed = timeline.columns.length > 0;
  const merged = `added to an earlier row ${words.place}${isTimed ? ' in its step' : ''}`;
  const ledger = newLedger();
  let entries = 0;

  await eachRow(table, ledger, places.columns[0], (row) => {
    const { cells, line } = row;
    const unwanted = filter.refuses(cells);
    if (unwanted) return ledger.record('filtered', unwanted, line);
    const place = places.find(row, ledger);
    if (!place) return;
    const cell = column === undefined ? '1' : cellAt(cells, column);
    const weight = numberIn(withoutPercent(cell));
    if (!(weight >= 0 && weight < 1e90)) return ledger.record('skipped', 'no usable weight', line, () => quoted(cell));
    // A count of zero still shows that its step was measured.
    const weights = timeline.weightsAt(row);
    if (!weights) {
      return ledger.record('skipped', 'no usable time', line, () =>
        timeline.columns.map((at) => quoted(cellAt(cells, at))).join(', '),
      );
    }
    if (weight === 0) return ledger.record('skipped', 'weight zero', line);
    const index = place.keep();
    const earlier = weights.get(index);
    weights.set(index, (earlier ?? 0) + weight * (place.share ?? 1));
    if (earlier !== undefined) return ledger.record('merged', merged, line);
    checkLimit(
      'jsonValues',
      ++entries * VALUES_PER_USER,
      table.name,
      'give a longer --step, or pick a part with --users-where',
    );
    ledger.record('kept', words.kept, line);
  });

  const { steps, description: time } = timeline.finish(warn);
  const weight = column === undefined ? '1 for each row (see --users-weight)' : labelOf(table, column);
  const columns = { position: places.description, weight, ...(time && { time }) };
  const account = accountOf(table, columns, [...taken, column], ledger, [...filter.hints(), ...places.hints()]);
  const times = [...table.header.keys()].filter((other) => !taken.includes(other) && isTimeColumn(table, other));
  if (!isTimed && times.length > 0 && ledger.entries.some(({ fate }) => fate === 'merged')) {
    warn(
      `${table.name}: rows of all times are added up: for demand that moves, give --users-time (${labelsOf(table, times)})`,
    );
  }
  const spread = places.spread(steps, warn);
  if (spread.note) account.columns.spread = spread.note;
  return { ...spread, account };
}
