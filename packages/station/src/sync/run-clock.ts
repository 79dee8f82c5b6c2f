import type { RunAnswer } from '@faircell/wire';

/** More than the rounding error of any wall-clock time. */
const GRAIN_MS = 0.001;

/** Converts between a process's wall clock and the run's clock, which stands at zero when the attempt begins. */
export class RunClock {
  constructor(private readonly originMs = 0) {}

  /** Machines' clocks may differ, so the wall clock is trusted only as far as the age of the reply bears it out. */
  static setBy({ startedAtEpochMs, elapsedMs }: RunAnswer, askedAtMs: number, nowMs: number): RunClock {
    return new RunClock(Math.min(Math.max(startedAtEpochMs, askedAtMs - elapsedMs), nowMs - elapsedMs));
  }

  runMs(wallMs: number): number {
    return wallMs - this.originMs;
  }

  /** Rounding never makes it early, or a timer would ring again and again with nothing due. */
  wallMs(runMs: number): number {
    const wallMs = runMs + this.originMs;
    return this.runMs(wallMs) < runMs ? wallMs + GRAIN_MS : wallMs;
  }
}
