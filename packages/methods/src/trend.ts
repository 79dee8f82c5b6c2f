import { holderCount } from './holders.ts';
import type { Table } from './table.ts';

/** What a bucket did in one window of rounds. */
export type Trend =
  /** The demand is met, but the split keeps moving one way. */
  | 'split-creeps'
  /** The split stands nearly still while the demand stays unmet, so only the price moves. */
  | 'price-creeps'
  /** Nothing creeps, and the demand is met to within rounding. */
  | 'balanced'
  | 'unclear';

/** A window ends when every holder has been heard this often, so loss or silence stretches it. */
const WINDOW = 4;
/** From this many windows of creeping on, the split's move is counted over all of them. */
const LONG_STREAK = 3;
/** A move or an imbalance that keeps this much of its size is not dying away by itself. */
const UNABATED = 0.7;
/** Less than this part of the demand may be rounding. */
const ROUNDING = 1e-11;

/** Watches one bucket, window by window. It counts in parts of the demand, so moving demand is not taken for a trend. */
export class TrendWatch {
  /** For how many windows the split has moved one way without slowing, and how far. */
  private streakWindows = 0;
  private streakDistance = 0;
  /** For how many windows the price has crept. */
  private priceWindows = 0;
  /** The rounds of the present window, and in how many of them each other holder was heard. */
  private rounds = 0;
  private readonly timesHeard: number[] = [];
  /** The split and the imbalance when the window began, and how the split moved in the window before. */
  private readonly split: number[] = [];
  private readonly move: number[] = [];
  private imbalance = 0;
  /** The least imbalance in this window, with its sign. It is zero once the sign has changed. */
  private lastingImbalance = 0;
  /** The split's move per round in the last window, and that before a widening which has only just happened. */
  private speed = 0;
  private speedBeforeWidening = Number.POSITIVE_INFINITY;

  /** For how many windows in a row a creeping has been seen. */
  get windows(): number {
    return this.priceWindows || this.streakWindows;
  }

  /** Notes one round, and gives the trend if that ends a window. */
  note(table: Table, bucket: number): Trend | undefined {
    const { timesHeard } = this;
    const { firstShare, holder, neighbours, theirAmount } = table;
    const first = firstShare[bucket]!;
    let unmet = table.demand[bucket]! - table.amount[bucket]!;
    let ended = true;
    for (let share = first, end = firstShare[bucket + 1]!; share < end; share++) {
      unmet -= theirAmount[share]!;
      const times = (timesHeard[share - first] ?? 0) + (neighbours[holder[share]!]!.fresh ? 1 : 0);
      timesHeard[share - first] = times;
      if (times < WINDOW) ended = false;
    }
    const imbalance = unmet / table.demand[bucket]!;
    if (imbalance * this.lastingImbalance <= 0) this.lastingImbalance = 0;
    else if (Math.abs(imbalance) < Math.abs(this.lastingImbalance)) this.lastingImbalance = imbalance;
    this.rounds++;
    if (!ended) return undefined;

    const trend = this.judge(table, bucket, Math.abs(imbalance));
    this.priceWindows = trend === 'price-creeps' ? this.priceWindows + 1 : 0;
    this.speedBeforeWidening = Number.POSITIVE_INFINITY;
    this.imbalance = imbalance;
    this.lastingImbalance = imbalance;
    this.rounds = 0;
    timesHeard.fill(0);
    return trend;
  }

  /** What was seen at another width says nothing of this one. */
  noteNewWidth(wider: boolean): void {
    this.streakWindows = 0;
    this.streakDistance = 0;
    this.priceWindows = 0;
    if (wider) this.speedBeforeWidening = this.speed;
  }

  private judge(table: Table, bucket: number, imbalance: number): Trend {
    const { distance, distanceBefore, sameWay } = this.measureMove(table, bucket);
    const unabated = sameWay && distance * this.streakWindows >= UNABATED * this.streakDistance;
    this.streakDistance = distance + (unabated ? this.streakDistance : 0);
    this.streakWindows = 1 + (unabated ? this.streakWindows : 0);
    this.speed = distance / this.rounds;

    // Out of lock-step a neighbour's y is a little old, so a moving split looks like an imbalance. Two things see
    // through that. A long streak outweighs it, and after a widening that helped, only a lasting imbalance counts.
    const lasting = Math.abs(this.lastingImbalance);
    const unmet = this.rounds > WINDOW && this.speed >= this.speedBeforeWidening ? lasting : imbalance;
    const progress = this.streakWindows >= LONG_STREAK ? this.streakDistance : distance;
    const steady = sameWay && distance >= distanceBefore / 2;
    if (steady && distance > ROUNDING && unmet < progress / 10) return 'split-creeps';
    if (lasting > ROUNDING && lasting >= UNABATED * Math.abs(this.imbalance) && distance < UNABATED * lasting)
      return 'price-creeps';
    return imbalance <= ROUNDING ? 'balanced' : 'unclear';
  }

  /** Compares this window's move of the split with the last one's, and keeps it for the next. */
  private measureMove(table: Table, bucket: number): { distance: number; distanceBefore: number; sameWay: boolean } {
    // In place: arrays that live for a whole window would all be copied to the old heap, and die there.
    const { split, move } = this;
    const first = table.firstShare[bucket]!;
    const holders = holderCount(table, bucket);
    const comparable = split.length === holders;
    if (!comparable) split.length = holders;
    let squared = 0;
    let squaredBefore = 0;
    let alignment = 0;
    for (let at = 0; at < split.length; at++) {
      const part = (at === 0 ? table.amount[bucket]! : table.theirAmount[first + at - 1]!) / table.demand[bucket]!;
      const step = comparable ? part - split[at]! : 0;
      const stepBefore = comparable ? move[at]! : 0;
      squared += step * step;
      squaredBefore += stepBefore * stepBefore;
      alignment += step * stepBefore;
      split[at] = part;
      move[at] = step;
    }
    return { distance: Math.sqrt(squared), distanceBefore: Math.sqrt(squaredBefore), sameWay: alignment > 0 };
  }
}
