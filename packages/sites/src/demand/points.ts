import { checkLimit } from '@faircell/model';
import { areaFilter } from '../filters.ts';
import { angleColumns, keyOf, type Located, positionOf } from '../located.ts';
import type { ImportOptions } from '../options.ts';
import type { Point } from '../position/crs.ts';
import type { SiteList } from '../sites.ts';
import { checkSamePlane, type Places } from './places.ts';

/** Users at positions. Those at one position are one. */
export function pointPlaces({ table, positions }: Located, list: SiteList, options: ImportOptions): Places {
  checkSamePlane(table, positions.crs, list.crs);
  const area = areaFilter(options, positions.crs);
  const users: Point[] = [];
  const indices = new Map<string, number>();
  return {
    table,
    columns: positions.columns,
    angleColumns: angleColumns(positions),
    description: positions.description,
    words: { kept: 'users', place: 'at the same position' },
    rowsAreUsers: true,
    find(row, ledger) {
      const point = positionOf(positions, area, row, ledger);
      if (!point) return undefined;
      const keep = (): number => {
        const key = keyOf(point);
        if (!indices.has(key)) {
          checkLimit('users', users.length + 1, `${table.name}:${row.line}`, 'pick a part with --bbox or --near');
          indices.set(key, users.push(point) - 1);
        }
        return indices.get(key)!;
      };
      return { keep };
    },
    spread(steps, warn) {
      const sites = new Set(list.sites.map(({ point }) => keyOf(point)));
      if (users.length > 1 && users.every((point) => sites.has(keyOf(point)))) {
        warn(`${table.name}: every user stands at a station: to spread its traffic over its disc, give --users-site`);
      }
      return { users, steps };
    },
    hints: area.hints,
  };
}
