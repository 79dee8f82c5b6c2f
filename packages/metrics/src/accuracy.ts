import { loadErrorOf } from '@faircell/model';
import type { Target } from './trace.ts';

export interface Moment {
  round: number;
  timeMs: number;
}

/** How far the stations' loads are from the optimum, and since when each has been within the tolerance. */
export class Accuracy {
  private readonly loads: number[] = [];
  private readonly withinSince: (Moment | undefined)[] = [];
  private target: Target = { optimalLoads: [], down: new Set() };

  constructor(private readonly tolerance: number) {}

  record(station: number, load: number, round: number, timeMs: number): void {
    this.loads[station] = load;
    if (this.errorOf(station) > this.tolerance) this.withinSince[station] = undefined;
    else this.withinSince[station] ??= { round, timeMs };
  }

  retarget(target: Target, roundOf: (station: number) => number, timeMs: number): void {
    this.target = target;
    for (const station of target.optimalLoads.keys()) {
      // Nothing is known of a station before its first report, which must be judged by its own time.
      if (this.loads[station] === undefined) continue;
      this.record(station, target.down.has(station) ? 0 : this.loads[station], roundOf(station), timeMs);
    }
  }

  loadOf(station: number): number {
    return this.target.down.has(station) ? 0 : (this.loads[station] ?? 0);
  }

  loadError(): number {
    let worst = 0;
    for (const station of this.target.optimalLoads.keys()) worst = Math.max(worst, this.errorOf(station));
    return worst;
  }

  /** From when on every station has been within the tolerance. */
  reachedAt(): Moment | undefined {
    const reached = { round: 0, timeMs: 0 };
    for (const station of this.target.optimalLoads.keys()) {
      if (this.errorOf(station) > this.tolerance) return undefined;
      reached.round = Math.max(reached.round, this.withinSince[station]?.round ?? 0);
      reached.timeMs = Math.max(reached.timeMs, this.withinSince[station]?.timeMs ?? 0);
    }
    return reached;
  }

  private errorOf(station: number): number {
    const error = loadErrorOf(this.loadOf(station), this.target.optimalLoads[station] ?? 0);
    // NaN would pass every comparison with the tolerance.
    return Number.isNaN(error) ? Number.MAX_VALUE : error;
  }
}
