import { checkLimit } from '@faircell/model';
import { type Account, accountOf, eachRow } from './account.ts';
import { type Capacities, type Capacity, findCapacities } from './capacity.ts';
import { areaFilter, columnFilter } from './filters.ts';
import { type Ledger, newLedger } from './ledger.ts';
import { keyOf, type Located, locate, positionOf } from './located.ts';
import type { Settings } from './options.ts';
import type { Crs, Point } from './position/crs.ts';
import { findRadii, larger, type Radii, type Radius } from './radius.ts';
import { sectorWatch } from './sectors.ts';
import { findTextColumns, firstSpelling, oneLine, uniqueIds } from './site-names.ts';
import { withSheet } from './table/open.ts';
import { cellAt, labelOf, type Warn } from './table/table.ts';

export interface Site {
  id: string;
  /** As the file has them, one for each row that was merged into it. */
  listedIds: string[];
  name?: string;
  tier?: string;
  /** In requests. */
  capacity?: number;
  point: Point;
  radiusM: number;
  line: number;
}

export interface SiteList {
  sites: Site[];
  crs: Crs;
  account: Account;
}

/** A station while its rows are being read. */
interface Found {
  /** The id in each of its rows. */
  ids: Set<string>;
  name: string;
  tier: string;
  point: Point;
  radius: Radius;
  hasSeveralRadii?: boolean;
  capacity?: Capacity;
  line: number;
}

export function readSites(path: string, settings: Settings, warn: Warn): Promise<SiteList> {
  return withSheet(
    path,
    settings,
    warn,
    (sheet) => locate(sheet, { ...settings, prefix: '--' }, warn),
    (located) => collectSites(located, settings, warn),
  );
}

async function collectSites(located: Located, settings: Settings, warn: Warn): Promise<SiteList> {
  const { table, positions } = located;
  const textColumns = findTextColumns(table, settings);
  const radii = findRadii(located, settings, warn);
  const capacities = findCapacities(located, settings, warn);
  const sectors = sectorWatch(table);
  const filters = {
    area: areaFilter(settings, positions.crs),
    columns: columnFilter(table, settings.where, '--where'),
  };
  const tierOf = firstSpelling();
  const ledger = newLedger();
  const found = new Map<string | number, Found>();

  await eachRow(table, ledger, positions.columns[0], (row) => {
    const { cells, line } = row;
    const unwanted = filters.columns.refuses(cells);
    if (unwanted) return ledger.record('filtered', unwanted, line);
    const point = positionOf(positions, filters.area, row, ledger);
    if (!point) return;
    const textOf = (column: number | undefined): string => (column === undefined ? '' : oneLine(cellAt(cells, column)));
    const tier = tierOf(textOf(textColumns.tier));
    // A macro cell and a small cell on one mast are two stations.
    const key = settings.merge ? `${keyOf(point)} ${tier}` : found.size;
    const radius = radii.read(cells);
    let site = found.get(key);
    if (site) ledger.record('merged', 'at the position of an earlier row', line);
    else {
      checkLimit('stations', found.size + 1, `${table.name}:${line}`, 'pick a part with --bbox, --near or --where');
      site = { ids: new Set(), name: '', tier, point, radius, line };
      found.set(key, site);
      ledger.record('kept', 'stations', line);
    }
    site.ids.add(textOf(textColumns.id));
    site.name ||= textOf(textColumns.name);
    site.hasSeveralRadii ||= typeof radius === 'number' && typeof site.radius === 'number' && radius !== site.radius;
    site.radius = larger(site.radius, radius);
    site.capacity = capacities?.add(cells, site.capacity);
    sectors.see(cells);
  });

  const columns = {
    position: positions.description,
    radius: radii.description,
    ...Object.fromEntries(
      Object.entries(textColumns).flatMap(([role, column]) =>
        column === undefined ? [] : [[role, labelOf(table, column)]],
      ),
    ),
    ...(capacities && { capacity: capacities.description }),
  };
  const used = [
    ...positions.columns,
    ...radii.columns,
    ...filters.columns.columns,
    ...Object.values(textColumns),
    capacities?.column,
  ];
  const rows = [...found.values()];
  if (rows.some(({ hasSeveralRadii }) => hasSeveralRadii)) columns.radius += '; the largest where rows are merged';
  const sites = rows.length > 0 ? settle(rows, radii, capacities, ledger) : [];
  const account = accountOf(table, columns, used, ledger, [...filters.columns.hints(), ...filters.area.hints()]);
  const simplified = sectors.warning();
  if (simplified) warn(simplified);
  return { sites, crs: positions.crs, account };
}

/** The stations, with what only the whole list can decide: unique ids, and stand-ins for bad values. */
function settle(rows: readonly Found[], radii: Radii, capacities: Capacities | undefined, ledger: Ledger): Site[] {
  const listedIds = rows.map(({ ids }) => [...ids]);
  const ids = uniqueIds(listedIds.map(([first]) => first!));
  const radiiM = radii.settle(rows, ledger);
  const limits = capacities?.settle(rows, ledger);
  const hasTiers = rows.some(({ tier }) => tier);
  return rows.map(({ name, tier, point, line }, index) => {
    const [first] = listedIds[index]!;
    if (first && first !== ids[index]) ledger.record('changed', 'id of an earlier station, given a suffix', line);
    if (hasTiers && !tier) ledger.record('changed', 'no tier', line);
    return {
      id: ids[index]!,
      listedIds: listedIds[index]!.filter(Boolean),
      name: name || undefined,
      tier: tier || undefined,
      point,
      radiusM: radiiM[index]!,
      capacity: limits?.[index],
      line,
    };
  });
}
