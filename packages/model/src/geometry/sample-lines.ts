import type { Random } from '../random.ts';
import { crossingsX, type Disc, halfChord, type Window } from './shapes.ts';

/** Where demand is even: what lies inside both the window and the disc, as far as they are given. */
export interface Area {
  window?: Window;
  disc?: Disc;
}

const LEAST_LINES_PER_SLAB = 4;

/** A vertical line from `low` to `high` that stands for a strip of this width. */
export type LineVisitor = (x: number, low: number, high: number, width: number) => void;

/**
 * Sample lines across the part of a disc that lies in the area. They form a randomly shifted lattice, which is an
 * unbiased low-discrepancy sample, in each slab between the places where a region begins or ends. Every slab gets a
 * fair number of them, so that a thin lens is measured as well as a wide one.
 */
export function sampleLines(
  disc: Disc,
  others: readonly Disc[],
  area: Area,
  lineCount: number,
  random: Random,
  visit: LineVisitor,
): void {
  const { window, disc: bound } = area;
  const angles = slabAngles(disc, bound ? [bound, ...others] : others, area, lineCount);
  const slabCount = angles.length - 1;
  for (let slab = 0; slab < slabCount; slab++) {
    const span = angles[slab + 1]! - angles[slab]!;
    const share = Math.max(span / (angles[slabCount]! - angles[0]!), 1 / slabCount);
    const lines = Math.max(LEAST_LINES_PER_SLAB, Math.ceil(lineCount * share));
    const shift = random();
    for (let line = 0; line < lines; line++) {
      // Sidi's sine transform crowds the lines at the slab's edges. A plain lattice errs by 1/lines there.
      const turn = (2 * Math.PI * (line + shift)) / lines;
      const angle = angles[slab]! + (span * (turn - Math.sin(turn))) / (2 * Math.PI);
      const x = disc.x - disc.radius * Math.cos(angle);
      const half = halfChord(disc.radius, x - disc.x);
      let low = disc.y - half;
      let high = disc.y + half;
      if (window) {
        low = Math.max(low, 0);
        high = Math.min(high, window.height);
      }
      if (bound) {
        const boundHalf = halfChord(bound.radius, x - bound.x);
        low = Math.max(low, bound.y - boundHalf);
        high = Math.min(high, bound.y + boundHalf);
      }
      if (high > low) visit(x, low, high, (half * span * (1 - Math.cos(turn))) / lines);
    }
  }
}

/** The slabs' edges as angles, with x = centre − radius · cos(angle): the disc's own chord is smooth in that. */
function slabAngles(disc: Disc, others: readonly Disc[], { window, disc: bound }: Area, most: number): number[] {
  let left = disc.x - disc.radius;
  let right = disc.x + disc.radius;
  if (window) [left, right] = [Math.max(left, 0), Math.min(right, window.width)];
  if (bound) [left, right] = [Math.max(left, bound.x - bound.radius), Math.min(right, bound.x + bound.radius)];
  if (!(right > left)) return [];

  const cuts: number[] = [];
  for (const edge of window ? [0, window.height] : []) {
    const half = halfChord(disc.radius, edge - disc.y);
    if (half > 0) cuts.push(disc.x - half, disc.x + half);
  }
  // Among very many neighbours, the slabs would outnumber the lines.
  for (const other of others.length <= most / 4 ? others : []) {
    cuts.push(...crossingsX(disc, other));
    // Which station is closer changes at their bisector, and all at once where that runs along the lines.
    if (Math.abs(other.y - disc.y) < Math.abs(other.x - disc.x) / 20) cuts.push((disc.x + other.x) / 2);
    for (const tip of [other.x - other.radius, other.x + other.radius]) {
      if (Math.abs(other.y - disc.y) < halfChord(disc.radius, tip - disc.x)) cuts.push(tip);
    }
  }
  const edges = [left, ...cuts.filter((x) => x > left && x < right).sort((a, b) => a - b), right];
  return [...new Set(edges.map((x) => Math.acos(Math.min(Math.max((disc.x - x) / disc.radius, -1), 1))))];
}
