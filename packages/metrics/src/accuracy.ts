import { loadErrorOf, type Reached } from '@faircell/model';
import type { LatestSamples } from './latest-samples.ts';
import { roundedMs } from './time.ts';

export interface AccuracyMemory {
  /** From the loosest level to the tolerance. The round and time are those of the last station to come within it. */
  levels: Reached[];
  /** How many of the levels each station is within, and how many all of them are. */
  stationLevels: number[];
  commonLevels: number;
}

/** A station's load error. A load that is no number is as wrong as can be: NaN would pass every comparison. */
export function stationError(load: number, optimalLoad: number): number {
  const error = loadErrorOf(load, optimalLoad);
  return Number.isFinite(error) ? error : Number.MAX_VALUE;
}

/** Since when the load error has stayed within 0.1, 0.01 and so on down to the tolerance. */
export class Accuracy {
  private readonly state: AccuracyMemory;

  constructor(stationCount: number, tolerance: number, memory?: AccuracyMemory) {
    this.state = structuredClone(memory) ?? {
      levels: levelsDownTo(tolerance).map((loadError) => ({ loadError, round: 0, timeMs: 0, messages: 0, bytes: 0 })),
      stationLevels: new Array<number>(stationCount).fill(0),
      commonLevels: 0,
    };
  }

  /** Returns the load error. The optimum has been as it is since `optimalSinceMs`. */
  judge(
    latest: LatestSamples,
    down: ReadonlySet<number>,
    optimalLoads: ArrayLike<number>,
    optimalSinceMs: number,
  ): number {
    const { levels, stationLevels } = this.state;
    let worst = 0;
    let common = levels.length;
    for (let station = 0; station < stationLevels.length; station++) {
      const error =
        down.size > 0 && down.has(station) ? 0 : stationError(latest.loads[station]!, optimalLoads[station]!);
      let within = stationLevels[station]!;
      while (within > 0 && error > levels[within - 1]!.loadError) within--;
      for (; within < levels.length && error <= levels[within]!.loadError; within++) {
        const level = levels[within]!;
        level.round = Math.max(level.round, latest.rounds[station]!);
        level.timeMs = Math.max(level.timeMs, latest.timesMs[station]!, optimalSinceMs);
      }
      stationLevels[station] = within;
      common = Math.min(common, within);
      worst = Math.max(worst, error);
    }
    for (const level of levels.slice(this.state.commonLevels, common)) {
      level.messages = latest.totalSent;
      level.bytes = latest.totalBytes;
    }
    this.state.commonLevels = common;
    return worst;
  }

  reached(): Reached[] {
    const { levels, commonLevels } = this.state;
    return levels.slice(0, commonLevels).map((level) => ({ ...level, timeMs: roundedMs(level.timeMs) }));
  }

  memory(): AccuracyMemory {
    return structuredClone(this.state);
  }
}

function levelsDownTo(tolerance: number): number[] {
  const levels: number[] = [];
  // Parsed, since a computed power of ten can differ from the written one in its last bit.
  for (let exponent = 1; Number(`1e-${exponent}`) > tolerance; exponent++) levels.push(Number(`1e-${exponent}`));
  return [...levels, tolerance];
}
