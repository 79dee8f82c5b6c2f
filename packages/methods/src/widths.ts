import { type Bucket, imbalanceOf, type Standing, type StationView } from './algorithm.ts';

/** How one bucket's width adapts. Its first live holder decides, and tells the others. */
export interface Width {
  /** The width is the base width times 2^doublings. */
  doublings: number;
  /** What the deciding holder has announced for the next round. */
  announced: number;
  /** The rounds of the present window, and in how many of them each other holder was heard. */
  rounds: number;
  timesHeard: number[];
  /** The split and the imbalance when the window began, and how the split moved in the window before. */
  split: number[];
  imbalance: number;
  move: number[];
  /** How far the split has gone, in how many windows, since it last turned or slowed, or the width changed. */
  streak: { distance: number; windows: number };
  /** The split's move per round in the window before, if that ended in a doubling. */
  speedAtDoubling: number;
  /** The least imbalance in this window, with its sign; zero once the sign has changed. */
  lastingImbalance: number;
}

/** A window ends when every holder has been heard this often, so loss or silence stretches it. */
const WINDOW = 4;
const LONG_STREAK = 3;
/** Beyond this, rounding in c + w·p would swamp the bucket. */
const MOST_DOUBLINGS = 20;
const MOST_HALVINGS = 4;

export function newWidth(): Width {
  return {
    doublings: 0,
    announced: 0,
    rounds: 0,
    timesHeard: [],
    split: [],
    imbalance: 0,
    move: [],
    streak: { distance: 0, windows: 0 },
    speedAtDoubling: Number.POSITIVE_INFINITY,
    lastingImbalance: 0,
  };
}

export function holdersMean(own: Standing, bucket: Bucket, of: (standing: Standing) => number): number {
  let sum = of(own);
  for (const { neighbour } of bucket.shares) sum += of(neighbour);
  return sum / (bucket.shares.length + 1);
}

export const marginalOf = ({ marginal }: Standing): number => marginal;
const elasticityOf = ({ evenElasticity }: Standing): number => evenElasticity;
const loadPerLevelOf = ({ evenLoad, evenElasticity }: Standing): number => evenLoad / evenElasticity;
const bounded = (doublings: number): number => Math.min(Math.max(doublings, -MOST_HALVINGS), MOST_DOUBLINGS);

/** This round's width: `factor`·N/e, adapted. `slot` is where a share's values carry the doublings. */
export function adaptedWidth(station: StationView, bucket: Bucket, width: Width, factor: number, slot: number): number {
  const base = (factor * bucket.demand) / holdersMean(station.own, bucket, elasticityOf);
  const first = bucket.shares[0]!;
  if (station.id < first.neighbour.id) {
    width.doublings = width.announced;
    if (watch(bucket, width)) review(station.own, bucket, width, base * 2 ** width.doublings);
  } else {
    width.doublings = bounded(first.heard?.[slot] ?? width.doublings);
    width.announced = width.doublings;
  }
  for (const share of bucket.shares) share.say[slot] = width.announced;
  return base * 2 ** width.doublings;
}

/**
 * At the optimum a bucket's level, −λ, is its best holder's marginal utility. A fault can wind it up far beyond any
 * holder's, where it changes no y and would take as long to unwind, so it is kept near theirs.
 */
export function levelBounds(own: Standing, bucket: Bucket, width: number): [lowest: number, highest: number] {
  let lowest = own.marginal;
  let highest = own.marginal;
  for (const { neighbour } of bucket.shares) {
    lowest = Math.min(lowest, neighbour.marginal);
    highest = Math.max(highest, neighbour.marginal);
  }
  const margin = (2 * bucket.demand) / width;
  return [lowest - margin, highest + margin];
}

/** Notes one round, and tells whether it ends the window. */
function watch(bucket: Bucket, width: Width): boolean {
  const imbalance = imbalanceOf(bucket);
  if (imbalance * width.lastingImbalance <= 0) width.lastingImbalance = 0;
  else if (Math.abs(imbalance) < Math.abs(width.lastingImbalance)) width.lastingImbalance = imbalance;
  width.rounds++;
  let ended = true;
  bucket.shares.forEach(({ neighbour }, at) => {
    width.timesHeard[at] = (width.timesHeard[at] ?? 0) + Number(neighbour.fresh);
    if (width.timesHeard[at] < WINDOW) ended = false;
  });
  return ended;
}

/** A split that creeps while demand is met needs a wider bucket. A price that creeps needs a narrower one. */
function review(own: Standing, bucket: Bucket, width: Width, present: number): void {
  const imbalance = imbalanceOf(bucket);
  // In place: arrays that live for a whole window would all be copied to the old heap, and die there.
  const { split, move } = width;
  const comparable = split.length === bucket.shares.length + 1;
  split.length = bucket.shares.length + 1;
  let squared = 0;
  let squaredBefore = 0;
  let alignment = 0;
  for (let at = 0; at < split.length; at++) {
    const amount = at === 0 ? bucket.amount : bucket.shares[at - 1]!.amount;
    const step = comparable ? amount - split[at]! : 0;
    const stepBefore = comparable ? move[at]! : 0;
    squared += step * step;
    squaredBefore += stepBefore * stepBefore;
    alignment += step * stepBefore;
    split[at] = amount;
    move[at] = step;
  }
  const distance = Math.sqrt(squared);
  const lasting = Math.abs(width.lastingImbalance);
  const rounding = 1e-11 * bucket.demand;

  const { streak } = width;
  const sameWay = alignment > 0;
  const unabated = sameWay && distance * streak.windows >= 0.7 * streak.distance;
  streak.distance = distance + (unabated ? streak.distance : 0);
  streak.windows = 1 + (unabated ? streak.windows : 0);
  const steady = sameWay && distance >= 0.5 * Math.sqrt(squaredBefore);
  // Out of lock-step a neighbour's y is a little old, so creeping itself shows as an imbalance. A long streak outweighs
  // that, and once a doubling has sped the split up, only the part that lasted through the window counts.
  const speed = distance / width.rounds;
  const unmet = width.rounds > WINDOW && speed >= width.speedAtDoubling ? lasting : Math.abs(imbalance);
  const progress = streak.windows >= LONG_STREAK ? streak.distance : distance;
  if (steady && distance > rounding && unmet < progress / 10) {
    if (present < 4 * holdersMean(own, bucket, loadPerLevelOf)) width.announced = bounded(width.doublings + 1);
  } else if (lasting > rounding && lasting >= 0.7 * Math.abs(width.imbalance) && distance < 0.7 * lasting) {
    width.announced = bounded(width.doublings - (width.doublings > 2 ? 2 : 1));
  }
  if (width.announced !== width.doublings) width.streak = { distance: 0, windows: 0 };
  width.speedAtDoubling = width.announced > width.doublings ? speed : Number.POSITIVE_INFINITY;
  width.imbalance = imbalance;
  width.lastingImbalance = imbalance;
  width.rounds = 0;
  width.timesHeard.fill(0);
}
