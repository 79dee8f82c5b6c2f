import type { Point } from './crs.ts';
import { lengthOf, middleOf, planeAround, stretchAt, vectorOf } from './plane.ts';

export interface FlatMap {
  /** In metres from the centre. */
  points: Point[];
  /** By what share distances to its neighbours may be too long, for each point. */
  stretches: number[];
}

export const MOST_STRETCH = 0.001;
const MOST_SHIFT_M = 10_000;

/**
 * Degrees as metres on one plane. No plane keeps the distances of a continent, so each far group of points is drawn
 * again around its own middle. Groups are farther apart than that can move them, so it makes no discs meet.
 */
export function flatten(degrees: readonly Point[], centre: Point, largestRadiusM: number): FlatMap {
  const points = degrees.map(planeAround(centre));
  const stretches = points.map((point) => stretchAt(lengthOf(point)));
  if (stretches.every((stretch) => stretch <= MOST_STRETCH / 10)) return { points, stretches };
  for (const group of groupsOf(degrees, 2 * (MOST_SHIFT_M + largestRadiusM))) {
    const members = group.map((index) => degrees[index]!);
    const own = members.map(planeAround(middleOf(members)));
    const before = group.map((index) => points[index]!);
    const after = fitted(own, before);
    const shiftOf = ({ east, north }: Point, at: number): number =>
      Math.hypot(east - before[at]!.east, north - before[at]!.north);
    if (after.some((point, at) => shiftOf(point, at) > MOST_SHIFT_M)) continue;
    for (const [at, index] of group.entries()) {
      points[index] = after[at]!;
      stretches[index] = stretchAt(lengthOf(own[at]!));
    }
  }
  return { points, stretches };
}

/** The points' indices, in groups that are at least `gapM` apart: those of cubes that touch are one group. */
function groupsOf(degrees: readonly Point[], gapM: number): number[][] {
  // No cube is 1,024 cubes from the Earth's centre.
  const keyOf = (x: number, y: number, z: number): number => (x * 2048 + y) * 2048 + z;
  const steps = [-1, 0, 1];
  const around = steps.flatMap((x) => steps.flatMap((y) => steps.map((z) => keyOf(x, y, z))));
  const cubes = new Map<number, number[]>();
  for (const [index, point] of degrees.entries()) {
    const key = keyOf(...(vectorOf(point).map((metres) => Math.floor(metres / gapM)) as [number, number, number]));
    if (!cubes.has(key)) cubes.set(key, []);
    cubes.get(key)!.push(index);
  }
  const groups: number[][] = [];
  for (const first of cubes.keys()) {
    const reached = new Set([first]);
    for (const key of reached) for (const step of around) if (cubes.has(key + step)) reached.add(key + step);
    groups.push([...reached].flatMap((key) => cubes.get(key)!));
    for (const key of reached) cubes.delete(key);
  }
  return groups;
}

/** The shape, turned and moved to lie as near to the target as it can, by least squares. */
function fitted(shape: readonly Point[], target: readonly Point[]): Point[] {
  const meanOf = (points: readonly Point[]): Point => ({
    east: points.reduce((sum, { east }) => sum + east, 0) / points.length,
    north: points.reduce((sum, { north }) => sum + north, 0) / points.length,
  });
  const [from, to] = [meanOf(shape), meanOf(target)];
  const centred = shape.map(({ east, north }) => ({ east: east - from.east, north: north - from.north }));
  let [dot, cross] = [0, 0];
  for (const [index, { east, north }] of centred.entries()) {
    const goal = { east: target[index]!.east - to.east, north: target[index]!.north - to.north };
    dot += east * goal.east + north * goal.north;
    cross += east * goal.north - north * goal.east;
  }
  const turn = Math.atan2(cross, dot);
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  return centred.map(({ east, north }) => ({
    east: to.east + cos * east - sin * north,
    north: to.north + sin * east + cos * north,
  }));
}
