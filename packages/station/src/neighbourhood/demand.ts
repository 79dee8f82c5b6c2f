import type { DemandSchedule } from '@faircell/wire';

/** A station's demand at one moment. */
export interface PresentDemand {
  /** What no other station holds. */
  readonly fixedLoad: number;
  /** For each bucket of the topology. */
  readonly buckets: readonly number[];
}

/** Follows a schedule by the station's own clock, which only goes forward. */
export class DemandReader {
  /** From when on the demand that was last read is out of date. Infinite once it will never change again. */
  outdatedAtMs = Number.NEGATIVE_INFINITY;
  /** The last of the schedule's times that has come, and the first from there on after which the demand moves. */
  private frame = 0;
  private movingFrame = 0;

  constructor(readonly schedule: DemandSchedule) {}

  read(nowMs: number): PresentDemand {
    const { timesMs, fixedLoad, buckets } = this.schedule;
    const last = timesMs.length - 1;
    while (this.frame < last && timesMs[this.frame + 1]! <= nowMs) this.frame++;
    const { frame } = this;
    this.movingFrame = Math.max(this.movingFrame, frame);
    while (this.movingFrame < last && !this.movesAfter(this.movingFrame)) this.movingFrame++;
    this.outdatedAtMs = this.movingFrame < last ? timesMs[this.movingFrame]! : Number.POSITIVE_INFINITY;

    const next = Math.min(frame + 1, last);
    const progress = frame === last ? 0 : Math.max(0, nowMs - timesMs[frame]!) / (timesMs[next]! - timesMs[frame]!);
    const present = (values: readonly number[]): number => values[frame]! + progress * (values[next]! - values[frame]!);
    return { fixedLoad: present(fixedLoad), buckets: buckets.map(present) };
  }

  private movesAfter(frame: number): boolean {
    const moves = (values: readonly number[]): boolean => values[frame] !== values[frame + 1];
    return moves(this.schedule.fixedLoad) || this.schedule.buckets.some(moves);
  }
}
