import type { Random } from '../random.ts';
import type { Cover, CoverWalk } from './covers.ts';
import { type Area, sampleLines } from './sample-lines.ts';
import { type Disc, type DiscFinder, halfChord } from './shapes.ts';

export interface Coverage {
  discs: readonly Disc[];
  find: DiscFinder;
  walk: CoverWalk;
  /** Sample lines per disc. */
  lineCount: number;
}

/** A piece of a sample line that has the same cover throughout, and the square metres it stands for. */
export type PieceVisitor = (cover: Cover, x: number, low: number, high: number, size: number) => void;

/**
 * Visits the covered part of an area, disc by disc, so that accuracy does not depend on how empty the area is.
 * A place is sampled with the smallest disc that covers it. Says whether it saw uncovered ground beside a disc.
 */
export function sampleArea(coverage: Coverage, area: Area, random: Random, visit: PieceVisitor): { sawGap: boolean } {
  const { discs, find, walk, lineCount } = coverage;
  // Geometry decides before the index does, so that the order of the stations changes nothing.
  const order = (a: number, b: number): number =>
    discs[a]!.radius - discs[b]!.radius || discs[a]!.x - discs[b]!.x || discs[a]!.y - discs[b]!.y || a - b;
  let sawGap = false;

  for (const own of (area.disc ? find(area.disc) : [...discs.keys()]).sort(order)) {
    const disc = shapeOf(discs[own]!);
    const neighbours = find(disc).filter((index) => index !== own);
    // Copies of one shape are much faster to read than stations, whose keys vary.
    const others = neighbours.map((index) => shapeOf(discs[index]!));
    const goesFirst = neighbours.map((index) => order(index, own) < 0);
    const edges = edgeList(2 * neighbours.length);
    // A disc that goes first and held one whole line is likely to hold the next, which then needs no closer look.
    let shadow: Disc | undefined;

    sampleLines(disc, others, area, lineCount, random, (x, low, high, width) => {
      if (shadow && holdsLine(shadow, x, low, high)) return;
      let claimed = 0;
      let coveredBelow = false;
      let coveredAbove = false;
      edges.count = 0;
      walk.leaveAll();
      walk.cross(own);
      for (let at = 0; at < others.length; at++) {
        const other = others[at]!;
        if (Math.abs(x - other.x) >= other.radius) continue;
        const half = halfChord(other.radius, x - other.x);
        if (half === 0 || other.y + half <= low || other.y - half >= high) continue;
        if (other.y - half > low) insertEdge(edges, other.y - half, at);
        else {
          walk.cross(neighbours[at]!);
          if (goesFirst[at]) claimed++;
          if (goesFirst[at] && other.y + half > high) shadow = other;
          coveredBelow ||= other.y - half < low;
        }
        if (other.y + half < high) insertEdge(edges, other.y + half, at);
        else coveredAbove ||= other.y + half > high;
      }
      sawGap ||= (!coveredBelow && isWellInside(area, x, low)) || (!coveredAbove && isWellInside(area, x, high));

      let from = low;
      for (let edge = 0; edge <= edges.count; edge++) {
        const to = edge < edges.count ? edges.y[edge]! : high;
        if (claimed === 0 && to > from) visit(walk.cover(), x, from, to, (to - from) * width);
        if (edge === edges.count) break;
        const at = edges.neighbour[edge]!;
        const hasEntered = walk.cross(neighbours[at]!);
        if (goesFirst[at]) claimed += hasEntered ? 1 : -1;
        from = to;
      }
    });
  }
  return { sawGap };
}

function shapeOf({ x, y, radius }: Disc): Disc {
  return { x, y, radius };
}

function holdsLine(disc: Disc, x: number, low: number, high: number): boolean {
  const half = halfChord(disc.radius, x - disc.x);
  return disc.y - half < low && disc.y + half > high;
}

function isWellInside({ window, disc }: Area, x: number, y: number): boolean {
  if (window && (y <= 0 || y >= window.height)) return false;
  return !disc || Math.abs(y - disc.y) < halfChord(disc.radius, x - disc.x) * (1 - 1e-9);
}

/** Where one line crosses its neighbours' edges, from the bottom up. Reused, as there are millions of lines. */
interface EdgeList {
  count: number;
  y: Float64Array;
  neighbour: Int32Array;
}

function edgeList(capacity: number): EdgeList {
  return { count: 0, y: new Float64Array(capacity), neighbour: new Int32Array(capacity) };
}

function insertEdge(edges: EdgeList, y: number, neighbour: number): void {
  let at = edges.count++;
  for (; at > 0 && edges.y[at - 1]! > y; at--) {
    edges.y[at] = edges.y[at - 1]!;
    edges.neighbour[at] = edges.neighbour[at - 1]!;
  }
  edges.y[at] = y;
  edges.neighbour[at] = neighbour;
}
