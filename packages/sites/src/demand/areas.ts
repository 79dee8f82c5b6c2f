import { checkLimit, quoted } from '@faircell/model';
import { areaFilter } from '../filters.ts';
import type { ImportOptions } from '../options.ts';
import type { Point } from '../position/crs.ts';
import type { PositionOptions } from '../position/flags.ts';
import { lengthOf, planeAround, quantile } from '../position/plane.ts';
import { findPositions, type Positions } from '../position/positions.ts';
import type { SiteList } from '../sites.ts';
import { cellAt, sampleOf, type Table, type Warn } from '../table/table.ts';
import type { Step, Weights } from '../time/timeline.ts';
import { counted, formatDistance } from '../words.ts';
import { checkSamePlane, type Places, type Spread } from './places.ts';
import {
  clipped,
  LEAST_AREA_M2,
  parsePolygons,
  pieceOf,
  piecesOf,
  type Scale,
  type Shape,
  shapeOf,
} from './polygon.ts';

/** Pieces to a usual radius. With the first, a disc gets its share of a polygon to within about 0.5%. */
const PIECES_PER_RADIUS = { wanted: 32, least: 3 };
/** Pieces grow where the polygons would make more users than this, in one step or in all. */
const USER_BUDGET = { step: 50_000, all: 400_000 };
const CIRCLE_EDGES = 180;

/** A polygon, or a point among polygons. */
type Area = Shape | Point;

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
  return findPositions({ ...table, header: [table.header[column] ?? ''], width: 1, sample }, options);
}

function metresPerDegree(point: Point): Scale {
  const nudge = 1e-4;
  const plane = planeAround(point);
  const along = (axis: keyof Point): number => lengthOf(plane({ ...point, [axis]: point[axis] + nudge })) / nudge;
  return { east: along('east'), north: along('north') };
}

function areaM2(shape: Shape, scaleAt: (point: Point) => Scale): number {
  if (shape.length === 0) return 0;
  const { east, north } = scaleAt(shape[0]![0]!);
  return pieceOf(shape).area * east * north;
}

/** The straight edges of `--bbox` and `--near`, each as how far inside it a point lies. */
function filterEdges(
  { bbox, near, within }: ImportOptions,
  home: Point,
  nearHome: (point: Point) => Point,
  scaleAt: (point: Point) => Scale,
): ((point: Point) => number)[] {
  const edges: ((point: Point) => number)[] = [];
  if (bbox) {
    const [west, south, east, north] = bbox as [number, number, number, number];
    const [left, right] = west <= east ? [west, east] : home.east < 0 ? [west - 360, east] : [west, east + 360];
    edges.push(
      (point) => point.east - left,
      (point) => right - point.east,
    );
    edges.push(
      (point) => point.north - south,
      (point) => north - point.north,
    );
  }
  if (!near) return edges;
  const centre = nearHome({ north: near[0]!, east: near[1]! });
  const scale = scaleAt(centre);
  for (let edge = 0; edge < CIRCLE_EDGES; edge++) {
    const angle = (2 * Math.PI * edge) / CIRCLE_EDGES;
    const [across, up] = [Math.cos(angle) * scale.east, Math.sin(angle) * scale.north];
    edges.push(({ east, north }) => within! - across * (east - centre.east) - up * (north - centre.north));
  }
  return edges;
}

/** Cuts each polygon into pieces, and puts a user with its share of the traffic in the middle of each. */
function spreadOver(
  areas: readonly Area[],
  steps: readonly Step[],
  { sites }: SiteList,
  scaleAt: (point: Point) => Scale,
  name: string,
  warn: Warn,
): Spread {
  const smallRadiusM = quantile(
    sites.map(({ radiusM }) => radiusM),
    0.1,
  );
  const totalM2 = areas.reduce((sum, area) => sum + (Array.isArray(area) ? areaM2(area, scaleAt) : 0), 0);
  const budget = Math.min(USER_BUDGET.step, USER_BUDGET.all / steps.length);
  const sizeM = Math.max(smallRadiusM / PIECES_PER_RADIUS.wanted, Math.sqrt(totalM2 / budget));
  if (sizeM > smallRadiusM / PIECES_PER_RADIUS.least) {
    warn(
      `${name}: the polygons are cut into pieces of ${formatDistance(sizeM)}, which is coarse beside the radius: pick a part with --bbox or --near`,
    );
  }
  const users: Point[] = [];
  const shares = areas.map((area): [user: number, share: number][] => {
    if (!Array.isArray(area)) return [[users.push(area) - 1, 1]];
    const pieces: [number, number][] = [];
    for (const { east, north, area: size } of piecesOf(area, sizeM, scaleAt(area[0]![0]!))) {
      pieces.push([users.push({ east, north }) - 1, size]);
      checkLimit('users', users.length, name, 'pick a part with --bbox or --near');
    }
    const total = pieces.reduce((sum, [, size]) => sum + size, 0);
    return pieces.map(([user, size]) => [user, size / total]);
  });
  const byUser = (weights: Weights): Weights =>
    new Map(
      [...weights].flatMap(([area, weight]) => shares[area]!.map(([user, share]) => [user, weight * share] as const)),
    );
  return {
    users,
    steps: steps.map(({ atMs, weights }) => ({ atMs, weights: byUser(weights) })),
    note: `evenly, as ${counted(users.length, 'user')} at most ${formatDistance(sizeM)} apart`,
  };
}
