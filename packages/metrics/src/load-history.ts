import type { LoadRow } from '@faircell/model';
import { Thinned, type ThinnedMemory } from './thinned.ts';
import { roundedMs, scattered } from './time.ts';

/** Every station's loads at one time. */
export interface Moment {
  timeMs: number;
  loads: number[];
  servedLoads: number[];
  optimalLoads: number[];
}

export interface LoadHistoryMemory {
  regular: ThinnedMemory<Moment>;
  atChanges: ThinnedMemory<Moment[]>;
}

const MOST_MOMENTS = 1000;
const LEAST_MOMENTS = 5;
/** Large networks get fewer moments, to keep near this many rows. */
const MOST_ROWS = 100_000;
/** The part of the moments that are spread over time. The rest are pairs, just before and at a change of the world. */
const REGULAR_SHARE = 0.8;
/** The part of the regular moments that the frames take, which leaves room for the stations to settle afterwards. */
const FRAMES_SHARE = 0.75;
/** The first step when the run's length is not known: one round of a simulation. */
const FIRST_STEP_MS = 1;

/** The rows of loads.csv: one moment in each step of time, at a scattered place in it. The step doubles as needed. */
export class LoadHistory {
  /** When the next regular moment is to be taken. */
  dueMs = 0;
  readonly atChanges: Thinned<Moment[]>;
  private readonly regular: Thinned<Moment>;
  private readonly firstStepMs: number;

  constructor(stationCount: number, lastFrameMs: number, memory?: LoadHistoryMemory) {
    const most = Math.min(Math.max(MOST_ROWS / stationCount, LEAST_MOMENTS), MOST_MOMENTS);
    const mostRegular = Math.floor(most * REGULAR_SHARE);
    this.regular = new Thinned(mostRegular, memory?.regular);
    // With room for one pair only, each new one would push itself out.
    this.atChanges = new Thinned(Math.max(2, Math.floor((most - mostRegular - 1) / 2)), memory?.atChanges);
    this.firstStepMs = Math.max(FIRST_STEP_MS, lastFrameMs / (mostRegular * FRAMES_SHARE));
  }

  add(moment: Moment): void {
    this.regular.add(moment);
    this.dueMs = this.timeInStep(Math.floor(moment.timeMs / this.stepMs) + 1);
  }

  /** Takes no moment before this time. */
  skipTo(timeMs: number): void {
    if (this.dueMs >= timeMs) return;
    const step = Math.floor(timeMs / this.stepMs);
    this.dueMs = this.timeInStep(this.timeInStep(step) >= timeMs ? step : step + 1);
  }

  rows(ids: readonly string[], last: Moment): Iterable<LoadRow> {
    const moments = [...this.regular.items, ...this.atChanges.items.flat(), last]
      .sort((a, b) => a.timeMs - b.timeMs)
      .filter(({ timeMs }, index, all) => timeMs !== all[index + 1]?.timeMs);
    return {
      *[Symbol.iterator](): Iterator<LoadRow> {
        for (const { timeMs, loads, servedLoads, optimalLoads } of moments) {
          for (const [at, station] of ids.entries())
            yield { timeMs, station, load: loads[at]!, servedLoad: servedLoads[at]!, optimalLoad: optimalLoads[at]! };
        }
      },
    };
  }

  memory(): LoadHistoryMemory {
    return { regular: this.regular.memory(), atChanges: this.atChanges.memory() };
  }

  private get stepMs(): number {
    return this.firstStepMs * this.regular.stride;
  }

  /** Rounded as the file shows it, and kept off the step's edges so that rounding cannot carry it into another. */
  private timeInStep(step: number): number {
    return roundedMs((step + 0.001 + 0.998 * scattered(step)) * this.stepMs);
  }
}
