import { checkLimit, quoted } from '@faircell/model';
import { areaFilter } from '../filters.ts';
import type { ImportOptions } from '../options.ts';
import type { Point } from '../position/crs.ts';
import type { PositionOptions } from '../position/flags.ts';
import { systemBefore } from '../position/geometry.ts';
import { findPositions, type Positions } from '../position/positions.ts';
import type { SiteList } from '../sites.ts';
import { cellAt, sampleOf, type Table } from '../table/table.ts';
import { filterEdges } from './filter-edges.ts';
import { checkSamePlane, type Places } from './places.ts';
import {
  areaM2,
  clipped,
  LEAST_AREA_M2,
  metresPerDegree,
  parsePolygons,
  pieceOf,
  type Scale,
  shapeOf,
} from './polygon.ts';
import { type Area, spreadOver } from './spread-areas.ts';

export function polygonColumn(table: Table): number | undefined {
  const isPolygon = (cell: string): boolean => /polygon/i.test(cell) && parsePolygons(cell) !== undefined;
  return [...Array(table.width).keys()].find((column) => sampleOf(table, column).some(isPolygon));
}

/** Polygons, over each of which its traffic is spread evenly. */
export async function areaPlaces(
  table: Table,
  column: number,
  list: SiteList,
  options: ImportOptions,
  positionOptions: PositionOptions,
): Promise<Places> {
  const positions = await cornerPositions(table, column, positionOptions);
  checkSamePlane(table, positions.crs, list.crs);
  const filter = areaFilter(options, positions.crs);
  const home = list.sites[0]!.point;
  const isLocal = list.crs.kind === 'local';
  // A polygon may cross the antimeridian.
  const nearHome = ({ east, north }: Point): Point => ({
    east: isLocal ? east : east - 360 * Math.round((east - home.east) / 360),
    north,
  });
  const scaleAt = (point: Point): Scale => (isLocal ? { east: 1, north: 1 } : metresPerDegree(point));
  const edges = filterEdges(options, home, nearHome, scaleAt);
  const areas: Area[] = [];
  const known = new Map<string, { index: number; share: number }>();

  function areaIn(cell: string): { area: Area; share: number } | ['skipped' | 'filtered', string] {
    const polygons = parsePolygons(cell)?.map((rings) =>
      rings.map((ring) => ring.map((corner) => positions.read([pointCell(corner)]))),
    );
    const corners = polygons?.flat(2) ?? [positions.read([cell])];
    const problem = corners.find((corner) => typeof corner === 'string');
    if (problem) return ['skipped', problem === 'not a point' ? 'not a polygon or a point' : problem];
    const refusal = (corners as Point[]).map(filter.refuses).find(Boolean);
    if (!polygons) return refusal ? ['filtered', refusal] : { area: corners[0] as Point, share: 1 };
    const whole = shapeOf((polygons as Point[][][]).map((rings) => rings.map((ring) => ring.map(nearHome))));
    if (areaM2(whole, scaleAt) < LEAST_AREA_M2) return ['skipped', 'a polygon without area'];
    if (!refusal) return { area: whole, share: 1 };
    const part = edges.reduce(clipped, whole);
    if (areaM2(part, scaleAt) < LEAST_AREA_M2) return ['filtered', refusal];
    return { area: part, share: pieceOf(part).area / pieceOf(whole).area };
  }

  return {
    table,
    columns: [column],
    angleColumns: [],
    description: positions.description.replace('(points)', '(polygons)'),
    words: { kept: 'polygons', place: 'of the same polygon' },
    rowsAreUsers: false,
    find({ cells, line }, ledger) {
      const cell = cellAt(cells, column);
      const earlier = known.get(cell);
      if (earlier) return { keep: () => earlier.index, share: earlier.share };
      const found = areaIn(cell);
      if (Array.isArray(found)) {
        ledger.record(...found, line, found[0] === 'skipped' ? () => quoted(cell) : undefined);
        return undefined;
      }
      const keep = (): number => {
        checkLimit('users', areas.length + 1, `${table.name}:${line}`, 'pick a part with --bbox or --near');
        if (found.share < 1) ledger.record('changed', 'partly outside the filter, and cut to the part inside', line);
        known.set(cell, { index: areas.length, share: found.share });
        return areas.push(found.area) - 1;
      };
      return { keep, share: found.share };
    },
    spread: (steps, warn) => spreadOver(areas, steps, list, scaleAt, table.name, warn),
    hints: filter.hints,
  };
}

function pointCell({ east, north }: Point): string {
  return `POINT (${east} ${north})`;
}

/** Reads corners as a list of points would be read, so that they get the same grids and the same checks. */
function cornerPositions(table: Table, column: number, options: PositionOptions): Promise<Positions> {
  const sample = table.sample.flatMap(({ cells, line }) => {
    const corners = parsePolygons(cellAt(cells, column))?.flat(2) ?? [];
    return corners.slice(0, 3).map((corner) => ({ line, cells: [pointCell(corner)] }));
  });
  const crs = systemBefore(sampleOf(table, column)[0]) ?? table.crs;
  return findPositions({ ...table, crs, header: [table.header[column] ?? ''], width: 1, sample }, options);
}
