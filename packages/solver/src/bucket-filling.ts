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

/** A range of levels with no bucket's floor or rim inside it, over which the load therefore rises in a line. */
interface Stretch {
  low: number;
  high: number;
  /** The line: a level in the range, the load there, and the widths of the buckets that are filling. */
  level: number;
  load: number;
  width: number;
}

/** A guess that has not led to the answer in this many stretches is given up for a sort. */
const MOST_GUESSES = 6;

/** A typed array of its own would cost each round more than its sort. */
const scratch = new Float64Array(1024);

export function amountAt({ offset, width, capacity }: BucketShape, level: number): number {
  return Math.min(Math.max(offset + width * level, 0), capacity);
}

/**
 * The paper's Algorithm 1, which solves CRP-primal-m: the water level at which the station's marginal utility equals
 * the level. `amountAt` then gives each y. It takes O(Q log Q), or O(Q) from a good `guess` such as the last level.
 */
export function fillBuckets(
  buckets: readonly BucketShape[],
  fixedLoad: number,
  marginal: Marginal,
  guess?: number,
): number {
  const guessed = guess === undefined ? undefined : stretchByGuessing(buckets, fixedLoad, marginal, guess);
  return levelIn(guessed ?? stretchBySorting(buckets, fixedLoad, marginal), marginal);
}

/** Newton's steps from stretch to stretch. */
function stretchByGuessing(
  buckets: readonly BucketShape[],
  fixedLoad: number,
  marginal: Marginal,
  guess: number,
): Stretch | undefined {
  let level = guess;
  for (let guesses = 0; guesses < MOST_GUESSES && Number.isFinite(level); guesses++) {
    const stretch = stretchAround(buckets, fixedLoad, level);
    const { low, high, load, width } = stretch;
    if (marginal.at(loadIn(stretch, low)) > low && marginal.at(loadIn(stretch, high)) <= high) return stretch;
    const wanted = marginal.at(load);
    level += (wanted - level) / (1 + width / marginal.loadPerLevel(wanted));
  }
  return undefined;
}

function stretchAround(buckets: readonly BucketShape[], fixedLoad: number, level: number): Stretch {
  let low = Number.NEGATIVE_INFINITY;
  let high = Number.POSITIVE_INFINITY;
  let load = fixedLoad;
  let widths = 0;
  for (const { offset, width, capacity } of buckets) {
    const floor = -offset / width;
    const rim = (capacity - offset) / width;
    if (level < floor) high = Math.min(high, floor);
    else if (level >= rim) {
      low = Math.max(low, rim);
      load += capacity;
    } else {
      low = Math.max(low, floor);
      high = Math.min(high, rim);
      load += offset + width * level;
      widths += width;
    }
  }
  return { low, high, level, load, width: widths };
}

function stretchBySorting(buckets: readonly BucketShape[], fixedLoad: number, marginal: Marginal): Stretch {
  const count = 2 * buckets.length;
  const edges = count <= scratch.length ? scratch.subarray(0, count) : new Float64Array(count);
  for (let at = 0; at < buckets.length; at++) {
    const { offset, width, capacity } = buckets[at]!;
    edges[2 * at] = -offset / width;
    edges[2 * at + 1] = (capacity - offset) / width;
  }
  edges.sort();

  // Bisecting sums each load afresh. A running sum would lose a small bucket's width beside a large one's.
  let below = -1;
  let above = count;
  let lowLoad = fixedLoad;
  let highLoad = fixedLoad;
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    const level = edges[middle]!;
    let load = fixedLoad;
    for (const bucket of buckets) load += amountAt(bucket, level);
    if (marginal.at(load) > level) {
      below = middle;
      lowLoad = load;
    } else {
      above = middle;
      highLoad = load;
    }
  }
  const low = edges[below] ?? Number.NEGATIVE_INFINITY;
  const high = edges[above] ?? Number.POSITIVE_INFINITY;
  const width = below < 0 || above === count ? 0 : (highLoad - lowLoad) / (high - low);
  return { low, high, level: low, load: lowLoad, width };
}

function loadIn({ level, load, width }: Stretch, at: number): number {
  return width === 0 ? load : load + width * (at - level);
}

/** The level at which the stretch's line meets the marginal utility. */
function levelIn(stretch: Stretch, marginal: Marginal): number {
  const { low, high, load, width } = stretch;
  if (width === 0) return marginal.at(load);
  // Water held less water wanted is concave and rising. So a Newton step from anywhere ends below its root, and the
  // steps after that approach it from below.
  let level = Math.max(low, marginal.at(loadIn(stretch, high)));
  if (stretch.level > level) level = Math.max(level, newtonStep(stretch, marginal, stretch.level));
  for (let step = 0; step < 2000; step++) {
    const next = newtonStep(stretch, marginal, level);
    if (!(next > level)) break;
    level = next;
  }
  return Math.min(level, high);
}

function newtonStep(stretch: Stretch, marginal: Marginal, level: number): number {
  const shortfall = marginal.loadAt(level) - loadIn(stretch, level);
  return level + shortfall / (stretch.width + marginal.loadPerLevel(level));
}
