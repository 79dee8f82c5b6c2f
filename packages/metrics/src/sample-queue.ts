import { nextSampleAt, SAMPLE_FIELD, type SampleRows } from '@faircell/wire';

const NEVER = Number.POSITIVE_INFINITY;
const NO_ROWS: SampleRows = [];

/** The stations' samples, which arrive late and station by station, until their turn comes in time. */
export class SampleQueue {
  private readonly rows: SampleRows[];
  private readonly cursors: Int32Array;
  /** For each station, the times of its next two samples. */
  private readonly nextMs: Float64Array;
  private readonly secondMs: Float64Array;
  /** The least of `nextMs`. */
  earliestMs = NEVER;

  constructor(stationCount: number) {
    this.rows = new Array<SampleRows>(stationCount).fill(NO_ROWS);
    this.cursors = new Int32Array(stationCount);
    this.nextMs = new Float64Array(stationCount).fill(NEVER);
    this.secondMs = new Float64Array(stationCount).fill(NEVER);
  }

  /** Keeps `rows` without a copy. */
  add(station: number, rows: SampleRows): void {
    if (rows.length === 0) return;
    const isEmpty = this.nextMs[station] === NEVER;
    this.rows[station] = isEmpty ? rows : this.rows[station]!.slice(this.cursors[station]).concat(rows);
    this.moveCursor(station, 0);
    this.earliestMs = Math.min(this.earliestMs, this.nextMs[station]!);
  }

  /** The time of the last sample before any station has a second one, and before `limitMs`. That is about a round. */
  endOfRoundMs(limitMs: number): number {
    const { nextMs, secondMs } = this;
    let beforeMs = limitMs;
    for (let station = 0; station < secondMs.length; station++) beforeMs = Math.min(beforeMs, secondMs[station]!);
    let endMs = this.earliestMs;
    for (let station = 0; station < nextMs.length; station++) {
      if (nextMs[station]! < beforeMs) endMs = Math.max(endMs, nextMs[station]!);
    }
    return endMs;
  }

  /** Hands over every sample up to and with this time. */
  release(timeMs: number, take: (station: number, rows: SampleRows, at: number) => void): void {
    if (timeMs < this.earliestMs) return;
    const { nextMs } = this;
    let earliestMs = NEVER;
    for (let station = 0; station < nextMs.length; station++) {
      while (nextMs[station]! <= timeMs) {
        const rows = this.rows[station]!;
        take(station, rows, this.cursors[station]!);
        this.moveCursor(station, nextSampleAt(rows, this.cursors[station]!));
      }
      earliestMs = Math.min(earliestMs, nextMs[station]!);
    }
    this.earliestMs = earliestMs;
  }

  private moveCursor(station: number, at: number): void {
    const rows = this.rows[station]!;
    const second = at < rows.length ? nextSampleAt(rows, at) : at;
    this.cursors[station] = at;
    this.nextMs[station] = at < rows.length ? rows[at + SAMPLE_FIELD.timeMs]! : NEVER;
    this.secondMs[station] = second < rows.length ? rows[second + SAMPLE_FIELD.timeMs]! : NEVER;
    if (at >= rows.length) this.rows[station] = NO_ROWS;
  }
}
