import { checkLimit, InputError, quoted } from '@faircell/model';
import { type Account, accountOf } from './account.ts';
import { areaFilter } from './filters.ts';
import { newLedger } from './ledger.ts';
import { angleColumns, eachPosition, keyOf, type Located, locate } from './located.ts';
import { numberReader } from './numbers.ts';
import type { ImportOptions } from './options.ts';
import type { Crs, Point } from './position/crs.ts';
import { withSheet } from './table/open.ts';
import { cellAt, columnLike, columnNamed, labelOf, type Warn } from './table/table.ts';

export interface UserList {
  users: { point: Point; weight: number }[];
  account: Account;
}

const WEIGHT_COLUMNS = [
  /^(?:weights?|poids|gewicht|peso|waga)$/,
  /^(?:requests|demand|traffic|count|users|population|pop|einwohner|poblacion|populacao)$/,
];

/** User positions. Those at one position become one, with their weights added. */
export function readUsers(path: string, options: ImportOptions, sitesCrs: Crs, warn: Warn): Promise<UserList> {
  const { usersLat: lat, usersLon: lon, usersLatLon: latLon, usersLonLat: lonLat, usersCrs: crs } = options;
  const position = { ...options, lat, lon, latLon, lonLat, crs, usualGrid: sitesCrs, prefix: '--users-' };
  return withSheet(
    path,
    { encoding: options.encoding },
    warn,
    (sheet) => locate(sheet, position, warn),
    (located) => collectUsers(located, options, sitesCrs),
  );
}

async function collectUsers(located: Located, options: ImportOptions, sitesCrs: Crs): Promise<UserList> {
  const { table, positions } = located;
  if ((positions.crs.kind === 'local') !== (sitesCrs.kind === 'local')) {
    throw new InputError(
      `${table.name}: the users are in ${positions.crs.name} and the sites in ${sitesCrs.name}: name the grid with --crs or --users-crs`,
    );
  }
  const { usersWeight } = options;
  const column =
    usersWeight === undefined ? columnLike(table, WEIGHT_COLUMNS) : columnNamed(table, usersWeight, '--users-weight');
  const numberIn = numberReader(table, column === undefined ? [] : [column], options.decimal, angleColumns(positions));
  const area = areaFilter(options, positions.crs);
  const ledger = newLedger();
  const users = new Map<string, UserList['users'][number]>();

  await eachPosition(located, { area }, ledger, (point, { cells, line }) => {
    const cell = column === undefined ? '1' : cellAt(cells, column);
    const weight = numberIn(cell);
    if (weight === 0) return ledger.record('skipped', 'weight zero', line);
    if (!(weight > 0 && weight < 1e100)) return ledger.record('skipped', 'no usable weight', line, () => quoted(cell));
    const earlier = users.get(keyOf(point));
    if (earlier) {
      earlier.weight += weight;
      return ledger.record('merged', 'added to an earlier row at the same position', line);
    }
    checkLimit('users', users.size + 1, `${table.name}:${line}`, 'pick a part with --bbox or --near');
    users.set(keyOf(point), { point, weight });
    ledger.record('kept', 'users', line);
  });

  const weight = column === undefined ? '1 for each row (see --users-weight)' : labelOf(table, column);
  const account = accountOf(table, { position: positions.description, weight }, ledger, area.hints());
  return { users: [...users.values()], account };
}
