import type { ImportOptions } from '../options.ts';
import type { Point } from '../position/crs.ts';
import type { Scale } from './polygon.ts';

const CIRCLE_EDGES = 180;

/** The straight edges of `--bbox` and `--near`, each as how far inside it a point lies. */
export function filterEdges(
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
