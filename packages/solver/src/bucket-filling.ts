import type { Marginal } from '@faircell/model';

/** At water level t a bucket holds clip(offset + width·t, 0, capacity). */
export interface BucketShape {
  /** c. The bucket's floor lies at the level −c/w. */
  offset: number;
  /** w = 1/ρ. */
  width: number;
  /** N. */
  capacity: number;
}

/** A typed array of its own would cost each round more than its sort. */
const scratch = new Float64Array(1024);

export function amountAt({ offset, width, capacity }: BucketShape, level: number): number {
  return Math.min(Math.max(offset + width * level, 0), capacity);
}

/**
 * The paper's Algorithm 1, which solves CRP-primal-m: the water level at which the station's marginal utility equals
 * the level. `amountAt` then gives each y. O(Q log Q).
 */
export function fillBuckets(buckets: readonly BucketShape[], fixedLoad: number, marginal: Marginal): number {
  const count = 2 * buckets.length;
  const breakpoints = count <= scratch.length ? scratch.subarray(0, count) : new Float64Array(count);
  buckets.forEach(({ offset, width, capacity }, index) => {
    breakpoints[2 * index] = -offset / width;
    breakpoints[2 * index + 1] = (capacity - offset) / width;
  });
  breakpoints.sort();

  const loadAt = (level: number): number => {
    let load = fixedLoad;
    for (const bucket of buckets) load += amountAt(bucket, level);
    return load;
  };

  // Bisecting sums each load afresh. A running sum would lose a small bucket's width beside a large one's.
  let below = -1;
  let above = breakpoints.length;
  let lowLoad = fixedLoad;
  let highLoad = fixedLoad;
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    const load = loadAt(breakpoints[middle]!);
    if (marginal.at(load) > breakpoints[middle]!) {
      below = middle;
      lowLoad = load;
    } else {
      above = middle;
      highLoad = load;
    }
  }
  if (below < 0) return marginal.at(fixedLoad);
  if (above === breakpoints.length) return marginal.at(lowLoad);

  const low = breakpoints[below]!;
  const high = breakpoints[above]!;
  const width = (highLoad - lowLoad) / (high - low);
  // Water held less water wanted is concave and rising, so Newton's steps approach its root from below.
  let level = Math.max(low, marginal.at(highLoad));
  for (let step = 0; step < 2000; step++) {
    const shortfall = marginal.loadAt(level) - (lowLoad + width * (level - low));
    const next = level + shortfall / (width + marginal.loadPerLevel(level));
    if (!(next > level)) break;
    level = next;
  }
  return Math.min(level, high);
}
