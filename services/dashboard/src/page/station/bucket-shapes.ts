import type { Inspection } from '@faircell/wire';

export type Filling = NonNullable<Inspection['filling']>;

/** Heights are in requests, above the lowest floor. */
export interface Figure {
  /** Undefined for a plug-in, whose buckets have no floors: they stand side by side. */
  level: number | undefined;
  /** In the order of the filling's buckets. */
  buckets: BucketShape[];
}

export interface BucketShape {
  /** Its place from the left. The paper sorts them by their floors. */
  rank: number;
  floor: number;
  water: number;
  brim: number;
  /** It lies far above or below the water, and is drawn nearer than it is. */
  distant: boolean;
}

/** How far from the water a bucket is drawn at most, as a part of the tallest. */
const FARTHEST = 0.3;
/** Floors nearer than this part of the tallest count as equal, or they would swap places all the time. */
const GRAIN = 0.01;

/** The `most` buckets with the greatest demand, in their own order, and the others that have any. */
export function largestBuckets({ buckets }: Filling, most: number): Record<'shown' | 'rest', Filling['buckets']> {
  const withDemand = buckets.filter(({ demand }) => demand > 0);
  const largest = new Set(withDemand.toSorted((a, b) => b.demand - a.demand).slice(0, most));
  return {
    shown: withDemand.filter((bucket) => largest.has(bucket)),
    rest: withDemand.filter((bucket) => !largest.has(bucket)),
  };
}

/**
 * The paper's figure: a bucket is as high as its demand, and its floor lies (level − floor)/ρ under the water. With one
 * ρ that puts it (a_max − a_q)/ρ above the lowest. With a ρ for each bucket, the water in it is still what it takes.
 */
export function figureOf({ level, buckets }: Filling): Figure {
  const shaped = buckets.every(({ width }) => width !== undefined);
  const tallest = Math.max(...buckets.map(({ demand }) => demand));
  const depths = buckets.map(({ demand, floor, width }) => {
    const real = shaped ? width! * (level - floor!) : 0;
    return { real, drawn: Math.min(Math.max(real, -FARTHEST * tallest), demand + FARTHEST * tallest) };
  });
  const waterLevel = Math.max(...depths.map(({ drawn }) => drawn));
  const step = (index: number): number => Math.round(depths[index]!.drawn / (GRAIN * tallest));
  const order = [...buckets.keys()].sort((a, b) => step(b) - step(a) || buckets[b]!.demand - buckets[a]!.demand);
  return {
    level: shaped ? waterLevel : undefined,
    buckets: buckets.map(({ demand, amount }, index) => {
      const { real, drawn } = depths[index]!;
      const floor = waterLevel - drawn;
      return {
        rank: order.indexOf(index),
        floor,
        water: floor + amount,
        brim: floor + demand,
        distant: real !== drawn,
      };
    }),
  };
}
