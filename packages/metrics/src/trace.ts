import { loadErrorOf, type TraceRow } from '@faircell/model';

/** What loads are measured against from some moment on. */
export interface Target {
  optimalLoads: readonly number[];
  /** Stations that serve nothing, by index. */
  down: ReadonlySet<number>;
}

type Change = { timeMs: number } & ({ station: number; round: number; load: number } | { target: Target });

const MOST_ROWS = 4000;

/** The load error over time: a row for each round, thinned evenly when there are too many. */
export class Trace {
  private pending: Change[] = [];
  private readonly loads: number[] = [];
  private target: Target = { optimalLoads: [], down: new Set() };
  private round = 0;
  private changedAtMs: number | undefined;
  private readonly rowOfLastWord: number[] = [];
  private rowCount = 0;
  private stride = 1;
  private skipped = 0;
  /** A coordinator that resumes has the rows up to here already. */
  private readonly resumedAtMs: number;

  constructor(public rows: TraceRow[] = []) {
    this.resumedAtMs = rows.at(-1)?.timeMs ?? Number.NEGATIVE_INFINITY;
  }

  add(change: Change): void {
    this.pending.push(change);
  }

  /** Reports come late and in any order, so changes are folded in only once no earlier one is expected. */
  foldUpTo(timeMs: number): void {
    this.pending.sort((a, b) => a.timeMs - b.timeMs);
    const early = this.pending.findIndex((change) => change.timeMs > timeMs);
    for (const change of this.pending.splice(0, early < 0 ? this.pending.length : early)) this.apply(change);
  }

  /** All rows, up to the latest report. */
  finish(): TraceRow[] {
    this.foldUpTo(Number.POSITIVE_INFINITY);
    this.closeRow(true);
    return this.rows;
  }

  private apply(change: Change): void {
    const lastRowMs = this.rows.at(-1)?.timeMs ?? 0;
    const hasLoads = this.loads.length > 0;
    if ('target' in change) {
      this.closeRow(true);
      this.target = change.target;
      for (const station of change.target.down) this.loads[station] = 0;
    } else {
      // Round numbers start again when every station has restarted, so a station's second word also ends a row.
      if (change.round > this.round || this.rowOfLastWord[change.station] === this.rowCount) this.closeRow(false);
      this.rowOfLastWord[change.station] = this.rowCount;
      this.round = Math.max(this.round, change.round);
      this.loads[change.station] = change.load;
    }
    this.changedAtMs = Math.max(change.timeMs, this.changedAtMs ?? 0, lastRowMs);
    // The error jumps when the optimum does, and not only once a station has noticed.
    if ('target' in change && hasLoads) this.closeRow(true);
  }

  private closeRow(always: boolean): void {
    const timeMs = this.changedAtMs;
    this.rowCount++;
    this.changedAtMs = undefined;
    if (timeMs === undefined || timeMs <= this.resumedAtMs || (!always && ++this.skipped < this.stride)) return;
    this.skipped = 0;
    const { optimalLoads, down } = this.target;
    let loadError = 0;
    for (let station = 0; station < optimalLoads.length; station++) {
      if (!down.has(station))
        loadError = Math.max(loadError, loadErrorOf(this.loads[station] ?? 0, optimalLoads[station]!));
    }
    this.rows.push({ timeMs: roundedMs(timeMs), round: this.round, loadError });
    if (this.rows.length <= MOST_ROWS) return;
    this.rows = this.rows.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }
}

/** To the microsecond. */
export function roundedMs(timeMs: number): number {
  return Math.round(timeMs * 1000) / 1000;
}
