import type { Standing } from './algorithm.ts';
import { holdersLeast, holdersMean } from './holders.ts';
import type { Table } from './table.ts';
import { type Trend, TrendWatch } from './trend.ts';

/** Beyond these, rounding in c + w·p would swamp the bucket or the width. */
const MOST_DOUBLINGS = 20;
const MOST_HALVINGS = 40;
/** Further halvings are only for a width that is too much for the holder with the least load. */
const FREE_HALVINGS = 4;
/** After more halvings than this, a holder's last moves are lost in rounding. So such a width grows back when it can. */
const LASTING_HALVINGS = 16;

/** A width's reach is the width over the holders' mean v/e. Up to this reach, one window of creeping doubles it. */
const FREE_REACH = 4;
/** The best reach grows with the length of the group of stations that share one load, which the diameter bounds. */
const REACH_PER_HOP = 1 / 4;
/** A bucket with a long reach swings slowly. So for each unit of reach, a trend must last this many windows to count. */
const WINDOWS_TO_WIDEN = 3 / 4;
const WINDOWS_TO_NARROW = 1 / 8;

const loadPerLevelOf = ({ loadPerLevel }: Standing): number => loadPerLevel;
const evenLoadPerLevelOf = ({ evenLoad, evenElasticity }: Standing): number => evenLoad / evenElasticity;
const bounded = (doublings: number): number => Math.min(Math.max(doublings, -MOST_HALVINGS), MOST_DOUBLINGS);

/** One bucket's width: a base width, doubled or halved. The first live holder decides, and tells the others. */
export class AdaptiveWidth {
  /** The doublings to tell the other holders. They apply from the next round on, so all change together. */
  announced = 0;
  private doublings = 0;
  /** 2^doublings. */
  private factor = 1;
  /** Only the holder that decides needs one. */
  private watch: TrendWatch | undefined;

  /** This round's width. `heardAt` is where `table.heard` has the doublings that the first other holder announced. */
  next(table: Table, bucket: number, base: number, heardAt: number): number {
    const first = table.firstShare[bucket]!;
    const decides = table.id < table.neighbours[table.holder[first]!]!.id;
    if (!decides) this.announced = table.hasSpoken[first] ? bounded(table.heard[heardAt]!) : this.doublings;
    if (this.doublings !== this.announced) {
      this.doublings = this.announced;
      this.factor = 2 ** this.doublings;
    }
    const width = base * this.factor;
    if (decides) this.review(table, bucket, width);
    return width;
  }

  private review(table: Table, bucket: number, width: number): void {
    this.watch ??= new TrendWatch();
    const trend = this.watch.note(table, bucket);
    if (!trend) return;
    this.announced = bounded(this.doublings + this.changeFor(trend, this.watch.windows, table, bucket, width));
    if (this.announced !== this.doublings) this.watch.noteNewWidth(this.announced > this.doublings);
  }

  /** In doublings. A split that creeps needs a wider bucket, and a price that creeps needs a narrower one. */
  private changeFor(trend: Trend, windows: number, table: Table, bucket: number, width: number): number {
    if (trend === 'unclear') return 0;
    if (trend === 'balanced') return this.doublings < -LASTING_HALVINGS ? 1 : 0;
    const reach = width / holdersMean(table, bucket, evenLoadPerLevelOf);
    if (trend === 'split-creeps') {
      const longWay = reach < REACH_PER_HOP * table.diameter && windows >= WINDOWS_TO_WIDEN * reach;
      return reach < FREE_REACH || longWay ? 1 : 0;
    }
    if (windows < WINDOWS_TO_NARROW * reach) return 0;
    if (this.doublings <= -FREE_HALVINGS && width <= holdersLeast(table, bucket, loadPerLevelOf)) return 0;
    // A width that has grown a lot comes back twice as fast.
    return this.doublings > 2 ? -2 : -1;
  }
}
