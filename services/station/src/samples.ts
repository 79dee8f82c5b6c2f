/** Three numbers a round. */
const MOST_KEPT = 3 * 4096;

/** A station's latest rounds. Delivered ones are kept too, for a coordinator that has lost them in a restart. */
export class Samples {
  private values: number[] = [];
  private forgotten = 0;
  private delivered = 0;

  get end(): number {
    return this.forgotten + this.values.length;
  }

  add(round: number, timeMs: number, load: number): void {
    if (this.values.push(round, timeMs, load) < 2 * MOST_KEPT) return;
    this.forgotten += this.values.length - MOST_KEPT;
    this.values = this.values.slice(-MOST_KEPT);
  }

  undelivered(): number[] {
    return this.values.slice(Math.max(0, this.delivered - this.forgotten));
  }

  deliveredUpTo(end: number): void {
    this.delivered = end;
  }
}
