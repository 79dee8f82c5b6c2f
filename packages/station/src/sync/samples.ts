import { appendSample, nextSampleAt, type Sample, type SampleRows } from '@faircell/wire';

/** A station's samples on their way to the coordinator. */
export class Samples {
  private rows: SampleRows = [];
  /** Where the rows that have not been handed over begin. */
  private newFrom = 0;

  /**
   * At least the latest `kept` numbers stay, handed over or not, for a coordinator that is away or has restarted.
   * Without `kept`, each sample stays exactly until it is handed over.
   */
  constructor(private readonly kept?: number) {}

  add(sample: Sample): void {
    appendSample(this.rows, sample);
    if (this.kept !== undefined && this.rows.length >= 2 * this.kept) this.forgetAllBut(this.kept);
  }

  handOver(which: 'new' | 'all'): SampleRows {
    const { rows, newFrom } = this;
    if (this.kept === undefined) {
      this.rows = [];
      return rows;
    }
    this.newFrom = rows.length;
    return rows.slice(which === 'all' ? 0 : newFrom);
  }

  private forgetAllBut(count: number): void {
    const { rows } = this;
    let cut = 0;
    while (rows.length - nextSampleAt(rows, cut) >= count) cut = nextSampleAt(rows, cut);
    this.rows = rows.slice(cut);
    this.newFrom = Math.max(0, this.newFrom - cut);
  }
}
