import { checkLimit, cleanText } from '@faircell/model';
import { type Account, accountOf } from './account.ts';
import { areaFilter, columnFilter } from './filters.ts';
import { newLedger } from './ledger.ts';
import { eachPosition, keyOf, type Located, locate } from './located.ts';
import type { ImportOptions } from './options.ts';
import type { Crs, Point } from './position/crs.ts';
import { findRadii, larger, type Radius } from './radius.ts';
import { withSheet } from './table/open.ts';
import { cellAt, columnLike, columnNamed, labelOf, type Warn } from './table/table.ts';

export interface Site {
  id: string;
  name?: string;
  point: Point;
  radiusM: number;
  line: number;
}

export interface SiteList {
  sites: Site[];
  crs: Crs;
  account: Account;
}

const SITE = '(?:site|station|standort|stacji|estacao|estacion|emplazamiento|tower|bts|support)';
const KEY = '(?:id|code|ref|no|nr|num|number|numero|codigo)';
const NAME = '(?:name|nom|nombre|nome|nazwa|naam|bezeichnung|label|title)';
const ID_COLUMNS = [new RegExp(`^(?:${SITE}${KEY}|${KEY}${SITE})$`), /^(?:id|opref)$/];
const NAME_COLUMNS = [
  new RegExp(`^(?:${SITE}${NAME}|${NAME}(?:du|de|del|da|do)?${SITE})$`),
  new RegExp(`^${NAME}$`),
  new RegExp(`^${SITE}$`),
  /^(?:address|adresse|direccion|endereco|adres|indirizzo|lokalizacja|locadd)$/,
  /^(?:commune|city|ort|municipio|miejscowosc)$/,
];
const LONGEST_NAME = 120;

export function readSites(path: string, options: ImportOptions, warn: Warn): Promise<SiteList> {
  return withSheet(
    path,
    options,
    warn,
    (sheet) => locate(sheet, { ...options, prefix: '--' }, warn),
    (located) => collectSites(located, options),
  );
}

async function collectSites(located: Located, options: ImportOptions): Promise<SiteList> {
  const { table, positions } = located;
  const idColumn = options.id === undefined ? columnLike(table, ID_COLUMNS) : columnNamed(table, options.id, '--id');
  const nameColumn =
    options.name === undefined ? columnLike(table, NAME_COLUMNS) : columnNamed(table, options.name, '--name');
  const textAt = (cells: readonly string[], column: number | undefined): string =>
    column === undefined ? '' : oneLine(cellAt(cells, column));
  const radii = findRadii(located, options);
  const filters = { area: areaFilter(options, positions.crs), columns: columnFilter(table, options.where) };
  const ledger = newLedger();
  const found = new Map<string | number, { id: string; name: string; point: Point; radius: Radius; line: number }>();

  await eachPosition(located, filters, ledger, (point, { cells, line }) => {
    const key = options.merge ? keyOf(point) : found.size;
    const radius = radii.read(cells);
    const earlier = found.get(key);
    if (earlier) {
      earlier.radius = larger(earlier.radius, radius);
      earlier.name ||= textAt(cells, nameColumn);
      return ledger.record('merged', 'at the position of an earlier row', line);
    }
    checkLimit('stations', found.size + 1, `${table.name}:${line}`, 'pick a part with --bbox, --near or --where');
    found.set(key, { id: textAt(cells, idColumn), name: textAt(cells, nameColumn), point, radius, line });
    ledger.record('kept', 'stations', line);
  });

  const rows = [...found.values()];
  const ids = uniqueIds(rows.map(({ id }) => id));
  const radiiM = rows.length > 0 ? radii.settle(rows, ledger) : [];
  const sites = rows.map(({ id, name, point, line }, index) => {
    if (id && id !== ids[index]) ledger.record('changed', 'id of an earlier station, given a suffix', line);
    return { id: ids[index]!, name: name || undefined, point, radiusM: radiiM[index]!, line };
  });
  const columns = {
    position: positions.description,
    radius: radii.description,
    ...(idColumn !== undefined && { id: labelOf(table, idColumn) }),
    ...(nameColumn !== undefined && { name: labelOf(table, nameColumn) }),
  };
  const hints = [...filters.columns.hints(), ...filters.area.hints()];
  return { sites, crs: positions.crs, account: accountOf(table, columns, ledger, hints) };
}

function oneLine(cell: string): string {
  return [...cleanText(cell.slice(0, 4 * LONGEST_NAME).replace(/[\s\p{Cc}]+/gu, ' '))]
    .slice(0, LONGEST_NAME)
    .join('')
    .trim();
}

/** A missing id becomes s1, s2 and so on by its place, and a repeated one gets -2, -3. */
function uniqueIds(given: readonly string[]): string[] {
  const taken = new Set(given);
  const uses = new Map<string, number>();
  return given.map((id, index) => {
    const base = id || `s${index + 1}`;
    let use = uses.get(base) ?? 0;
    let unique = base;
    if (id && use === 0) use = 1;
    else {
      do unique = ++use === 1 ? base : `${base}-${use}`;
      while (taken.has(unique));
    }
    if (id) uses.set(base, use);
    taken.add(unique);
    return unique;
  });
}
