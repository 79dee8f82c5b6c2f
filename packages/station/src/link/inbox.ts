import type { Update } from '@faircell/wire';

/** A neighbour's updates that no round has used yet. In lock-step it is at most one round ahead, so two are enough. */
export class Inbox {
  /** `older` is of an earlier round than `newer`, and is never there without it. */
  newer: Update | undefined = undefined;
  private older: Update | undefined = undefined;
  /** The round and the calm of the newest update so far, be it used or not. −1 and 0 before the first. */
  newestRound = -1;
  calm = 0;

  /** Tells whether the update was news. */
  keep(update: Update): boolean {
    const { round } = update;
    if (this.updateOf(round)) return false;
    if (!this.newer || round > this.newer.round) {
      this.older = this.newer;
      this.newer = update;
    } else if (!this.older || round > this.older.round) this.older = update;
    else return false;
    if (round > this.newestRound) {
      this.newestRound = round;
      this.calm = update.calm;
    }
    return true;
  }

  updateOf(round: number): Update | undefined {
    return this.newer?.round === round ? this.newer : this.older?.round === round ? this.older : undefined;
  }

  dropUpTo(round: number): void {
    if (this.older && this.older.round <= round) this.older = undefined;
    if (this.newer && this.newer.round <= round) this.newer = undefined;
  }

  clear(): void {
    this.newer = undefined;
    this.older = undefined;
    this.newestRound = -1;
    this.calm = 0;
  }
}
