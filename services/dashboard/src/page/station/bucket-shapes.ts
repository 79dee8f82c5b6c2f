import type { Inspection } from '@faircell/testbed';

export type Filling = NonNullable<Inspection['filling']>;

/** A bucket to draw: its place across the figure, from 0 to 1, and its three heights on the scale of the water level. */
export interface BucketShape {
  left: number;
  width: number;
  floor: number;
  water: number;
  brim: number;
}

/** The narrowest that a bucket is drawn, as a part of an even share of the figure. */
const LEAST_WIDTH = 0.3;

/** A plug-in's buckets have no floors or widths. They stand side by side, as high as their demand. */
export const hasShapes = ({ buckets }: Filling): boolean => buckets.every(({ width }) => width !== undefined);

/** In the order of the filling's buckets, but placed as the paper sorts them: the lowest floor first. */
export function bucketShapes(filling: Filling): BucketShape[] {
  const shaped = hasShapes(filling);
  const buckets = filling.buckets.map(({ demand, amount, ...shape }) => {
    const [floor, width] = shaped ? [shape.floor!, shape.width!] : [0, 1];
    return { left: 0, width, floor, water: floor + amount / width, brim: floor + demand / width };
  });
  const total = (): number => buckets.reduce((sum, { width }) => sum + width, 0);
  const least = (LEAST_WIDTH * total()) / buckets.length;
  for (const bucket of buckets) bucket.width = Math.max(bucket.width, least);
  const whole = total();
  // Floors that differ by less than can be seen count as equal, or they would swap places all the time.
  const grain = Math.max(...buckets.map(({ brim, floor }) => brim - floor)) / 50;
  let left = 0;
  for (const bucket of buckets.toSorted((a, b) => Math.round(a.floor / grain) - Math.round(b.floor / grain))) {
    bucket.left = left;
    bucket.width /= whole;
    left += bucket.width;
  }
  return buckets;
}
