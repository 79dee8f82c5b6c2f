import { checkLimit } from '@faircell/model';
import type { Point } from '../position/crs.ts';
import { quantile } from '../position/plane.ts';
import type { SiteList } from '../sites.ts';
import type { Warn } from '../table/table.ts';
import type { Step, Weights } from '../time/timeline.ts';
import { counted, formatDistance } from '../words.ts';
import type { Spread } from './places.ts';
import { areaM2, piecesOf, type Scale, type Shape } from './polygon.ts';

/** A polygon, or a point among polygons. */
export type Area = Shape | Point;

/** How many pieces lie along a station's radius. Fewer than the least make its share of a polygon a rough guess. */
const PIECES_PER_RADIUS = { wanted: 32, least: 3 };
/** Pieces grow where the polygons would make more users than this, in one step or in all. */
const USER_BUDGET = { step: 50_000, all: 400_000 };

/** Cuts each polygon into pieces, and puts a user with its share of the traffic in the middle of each. */
export function spreadOver(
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
