import { crowdBetween } from '../geometry/crowd.ts';
import type { Frame, Scenario } from '../scenario/scenario.ts';
import { frameSpanAt } from './frame-times.ts';
import { between, demandIn, requestsIn, type Snapshot, snapshotBetween } from './snapshot.ts';

/** The scenario's frames, after one for its own demand at time 0. */
export function allFramesOf({ demand, hotspots, users, frames }: Scenario): Frame[] {
  return [{ atMs: 0, demand, hotspots, users }, ...frames];
}

/** Starts with 0, which is all that a scenario without frames has. */
export function frameTimesOf({ frames }: Pick<Scenario, 'frames'>): number[] {
  return [0, ...frames.map(({ atMs }) => atMs)];
}

/** The two frames that a moment lies between, and how far it is on the way. */
export function framesAround(scenario: Scenario, atMs: number): { from: Frame; to: Frame; weight: number } {
  const frames = allFramesOf(scenario);
  const { before, after, weight } = frameSpanAt(frameTimesOf(scenario), atMs);
  return { from: frames[before]!, to: frames[after]!, weight };
}

/** The scenario with the demand of one moment, and no frames. */
export function scenarioAtTime(scenario: Scenario, atMs: number): Scenario {
  if (scenario.frames.length === 0) return scenario;
  const { from, to, weight } = framesAround(scenario, atMs);
  if (weight === 0) return { ...scenario, demand: from.demand, hotspots: from.hotspots, users: from.users, frames: [] };
  const requestsOf = ({ demand }: Frame): number => totalIn(demand, scenario.regions.length);
  const [early, late] = [requestsOf(from) * (1 - weight), requestsOf(to) * weight];
  const crowd = crowdBetween(from, to, late > 0 ? late / (early + late) : 0, scenario.window);
  return { ...scenario, ...crowd, demand: snapshotBetween(from.demand, to.demand, weight), frames: [] };
}

/** Reads the demand of any region-file at one moment. */
export function demandReader(scenario: Scenario, atMs: number): (region: number, file: string) => number {
  const { from, to, weight } = framesAround(scenario, atMs);
  return (region, file) =>
    scenario.overrides?.get(region)?.get(file) ??
    between(demandIn(from.demand, region, file), demandIn(to.demand, region, file), weight);
}

export function regionFileDemand(scenario: Scenario, region: number, file: string, atMs = 0): number {
  return demandReader(scenario, atMs)(region, file);
}

export function totalIn(snapshot: Snapshot, regionCount: number): number {
  let total = 0;
  for (let region = 0; region < regionCount; region++) total += requestsIn(snapshot, region);
  return total;
}
