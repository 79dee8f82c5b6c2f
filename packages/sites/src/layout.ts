import { describeLines, newLedger } from './ledger.ts';
import type { Point } from './position/crs.ts';
import { flatten, MOST_STRETCH } from './position/flatten.ts';
import { lengthOf, middleOf, planeAround, quantile } from './position/plane.ts';
import type { SiteList } from './sites.ts';
import type { Warn } from './table/table.ts';
import { counted, formatDistance } from './words.ts';

/** Sites and users in metres, in a window that holds every disc and every user. */
export interface Layout {
  window: { width: number; height: number };
  sites: Point[];
  users: Point[];
}

/** An outlier is this many times farther from the middle than three in four of the sites, and at least this far. */
const OUTLIER = { ratio: 8, leastM: 20_000 };

export function layOut(list: SiteList, userPoints: readonly Point[], warn: Warn): Layout {
  const sitePoints = list.sites.map(({ point }) => point);
  let points = [...sitePoints, ...userPoints];
  if (list.crs.kind === 'local') warnOfOutliers(list, offsetFromMedian(sitePoints), warn);
  else {
    const centre = middleOf(sitePoints);
    warnOfOutliers(list, planeAround(centre), warn);
    const map = flatten(
      points,
      centre,
      list.sites.reduce((most, { radiusM }) => Math.max(most, radiusM), 0),
    );
    points = map.points;
    const stretched = map.stretches.slice(0, sitePoints.length).filter((stretch) => stretch > MOST_STRETCH);
    if (stretched.length > 0) {
      const share = `${Number((100 * quantile(stretched, 1)).toPrecision(2))}%`;
      warn(
        `the area is too wide for a flat map: around ${counted(stretched.length, 'station')}, distances come out 0.1% to ${share} too long. Pick a part with --bbox or --near`,
      );
    }
  }

  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [index, { east, north }] of points.entries()) {
    const marginM = list.sites[index]?.radiusM ?? 1;
    [left, right] = [Math.min(left, east - marginM), Math.max(right, east + marginM)];
    [bottom, top] = [Math.min(bottom, north - marginM), Math.max(top, north + marginM)];
  }
  const toMillimetre = (metres: number): number => Math.round(metres * 1000) / 1000;
  const inWindow = ({ east, north }: Point): Point => ({
    east: toMillimetre(east - left),
    north: toMillimetre(north - bottom),
  });
  const window = { width: Math.ceil(toMillimetre(right - left)), height: Math.ceil(toMillimetre(top - bottom)) };
  const placed = points.map(inWindow);
  return { window, sites: placed.slice(0, sitePoints.length), users: placed.slice(sitePoints.length) };
}

function offsetFromMedian(points: readonly Point[]): (point: Point) => Point {
  const median = (axis: keyof Point): number =>
    quantile(
      points.map((point) => point[axis]),
      0.5,
    );
  const [middleEast, middleNorth] = [median('east'), median('north')];
  return ({ east, north }) => ({ east: east - middleEast, north: north - middleNorth });
}

function warnOfOutliers({ sites, account }: SiteList, fromMiddle: (point: Point) => Point, warn: Warn): void {
  const distances = sites.map(({ point }) => lengthOf(fromMiddle(point)));
  const usualM = quantile(distances, 0.75);
  const farM = Math.max(OUTLIER.leastM, OUTLIER.ratio * usualM);
  const outliers = newLedger();
  for (const [index, { point, line }] of sites.entries()) {
    if (distances[index]! <= farM) continue;
    const swappedM = lengthOf(fromMiddle({ east: point.north, north: point.east }));
    const looksSwapped = swappedM <= Math.max(OUTLIER.leastM, 2 * usualM);
    outliers.record('kept', looksSwapped ? ', perhaps with latitude and longitude swapped' : '', line);
  }
  for (const entry of outliers.entries) {
    warn(
      `${account.file}: kept ${counted(entry.count, 'outlier')} more than ${formatDistance(farM)} from the middle of the sites${entry.reason} ` +
        `(${describeLines(entry, account.unit)}): --bbox or --near leaves outliers out`,
    );
  }
}
