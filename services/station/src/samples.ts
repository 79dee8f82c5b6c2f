import { appendSample, nextSampleAt, type Sample } from '@faircell/wire';

/** In numbers: some thousand rounds. */
const MOST_KEPT = 32_768;

/** A station's latest rounds. Delivered ones are kept too, for a coordinator that has lost them in a restart. */
export class Samples {
  private values: number[] = [];
  private forgotten = 0;
  private delivered = 0;

  get end(): number {
    return this.forgotten + this.values.length;
  }

  add(sample: Sample): void {
    appendSample(this.values, sample);
    if (this.values.length < 2 * MOST_KEPT) return;
    let cut = 0;
    while (this.values.length - cut > MOST_KEPT) cut = nextSampleAt(this.values, cut);
    this.forgotten += cut;
    this.values = this.values.slice(cut);
  }

  undelivered(): number[] {
    return this.values.slice(Math.max(0, this.delivered - this.forgotten));
  }

  deliveredUpTo(end: number): void {
    this.delivered = end;
  }
}
