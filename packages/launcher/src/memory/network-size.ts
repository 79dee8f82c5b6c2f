import { withJoiners } from '@faircell/faults';
import { bucketsOf, type Scenario } from '@faircell/model';
import type { Experiment } from '@faircell/runs';

/** What the memory of a run follows. */
export interface NetworkSize {
  stations: number;
  /** Directed: one from each station to each of its neighbours. */
  links: number;
  regions: number;
  /** Those that some station caches. */
  regionFiles: number;
  buckets: number;
  /** One for each holder of each bucket. */
  holdings: number;
  /** One for each holder of a bucket and each other holder of it. */
  shares: number;
  /** With the one at time 0. */
  frames: number;
}

/** Buckets keep a number for each frame, so counting them with all frames could itself take too much memory. */
const FRAMES_SAMPLED = 8;

export function sizeOf({ scenario: base, events }: Experiment): NetworkSize {
  const scenario = withJoiners(base, events);
  const buckets = bucketsOf(withFewFrames(scenario));
  const holderLists = buckets.map(({ holders }) => holders);
  const total = (amountOf: (holders: number[]) => number): number =>
    holderLists.reduce((sum, holders) => sum + amountOf(holders), 0);
  return {
    stations: scenario.stations.length,
    links: countLinks(scenario.stations.length, holderLists),
    regions: scenario.regions.length,
    regionFiles: buckets.reduce((sum, { parts }) => sum + parts.length, 0),
    buckets: buckets.length,
    holdings: total(({ length }) => length),
    shares: total(({ length }) => length * (length - 1)),
    frames: scenario.frames.length + 1,
  };
}

function withFewFrames(scenario: Scenario): Scenario {
  const step = Math.ceil(scenario.frames.length / FRAMES_SAMPLED);
  return step <= 1 ? scenario : { ...scenario, frames: scenario.frames.filter((_, index) => index % step === 0) };
}

/** Counts the links without listing them, since the list may be what does not fit. */
function countLinks(stationCount: number, holderLists: readonly number[][]): number {
  const held = Array.from({ length: stationCount }, (): number[][] => []);
  for (const holders of holderLists) for (const holder of holders) held[holder]!.push(holders);
  const lastCountedFor = new Int32Array(stationCount).fill(-1);
  let links = 0;
  for (const [station, lists] of held.entries()) {
    lastCountedFor[station] = station;
    for (const holders of lists) {
      for (const other of holders) {
        if (lastCountedFor[other] !== station) links++;
        lastCountedFor[other] = station;
      }
    }
  }
  return links;
}
