import {
  allFramesOf,
  type Bucket,
  type DemandMap,
  type Disc,
  hasDisc,
  type Layer,
  layerMaker,
  layerMeasurer,
  type Scenario,
} from '@faircell/model';
import { awardLine, awardPoint, type Contest } from './contest.ts';

/** Why a scenario does not allow a policy. */
export interface Obstacle {
  obstacle: string;
}

type Buckets = readonly Pick<Bucket, 'holders' | 'parts'>[];

/** The share of a bucket's demand in one of its regions that each holder is the closest to. */
export type Split = (bucket: number, region: number) => readonly number[];

/** A bucket with several holders, among the places that one set of discs covers. */
interface Rivalry {
  bucket: number;
  holders: readonly number[];
}

/** What each holder has won. A rivalry is missing where there was no demand to win. */
type Outcome = Map<Rivalry, number[]>;

/**
 * Each position goes to the closest station that covers it and holds the file; equally close ones share it. Gives the
 * split at each of the scenario's frame times, by its index.
 */
export function closestSplits(scenario: Scenario, buckets: Buckets): ((frame: number) => Split) | Obstacle {
  const { stations } = scenario;
  if (!stations.every(hasDisc)) {
    return { obstacle: `station "${stations.find((station) => !hasDisc(station))!.id}" has no x, y and radius` };
  }
  const { inRegion, inCover } = rivalriesOf(scenario, buckets);
  const layersOf = layerMaker(stations, scenario);
  const measure = layerMeasurer((layer) => outcomeOf(layer, stations, inCover));
  const outcomeFor = (crowd: DemandMap): Outcome => sumOf(measure(layersOf(crowd)));
  const frames = allFramesOf(scenario);

  // Frames and events can put demand where the map has nobody. It then lies evenly over its region.
  const mayLeaveTheMap = frames.length > 1 || Boolean(scenario.overrides?.size);
  let evenOutcome: Outcome | undefined;
  const wonIn = (outcome: Outcome, bucket: number, region: number): number[] | undefined => {
    const rivalry = inRegion[region]!.find((candidate) => candidate.bucket === bucket)!;
    if (outcome.has(rivalry) || !mayLeaveTheMap) return outcome.get(rivalry);
    evenOutcome ??= outcomeFor({});
    return evenOutcome.get(rivalry);
  };

  const first = outcomeFor(scenario);
  const placeless = placelessRegion(buckets, (bucket, region) => Boolean(wonIn(first, bucket, region)));
  if (placeless !== undefined) return { obstacle: `by the positions, no demand lies in regions[${placeless}]` };
  return (frame) => {
    const { hotspots, users } = frames[frame]!;
    const outcome = hotspots === scenario.hotspots && users === scenario.users ? first : outcomeFor(frames[frame]!);
    return (bucket, region) => {
      const { holders } = buckets[bucket]!;
      const won = (holders.length > 1 && wonIn(outcome, bucket, region)) || holders.map(() => 1);
      const total = won.reduce((sum, share) => sum + share);
      return won.map((share) => share / total);
    };
  };
}

/** Other sample lines than those that found the regions can miss slivers, with up to this share of the shared demand. */
const MOST_IN_SLIVERS = 1e-3;

/** The busiest region whose shared demand has no place on the map, unless such regions are mere slivers. */
function placelessRegion(buckets: Buckets, hasPlace: (bucket: number, region: number) => boolean): number | undefined {
  let [shared, placeless] = [0, 0];
  let busiest = { region: 0, demand: 0 };
  buckets.forEach(({ holders, parts }, bucket) => {
    for (const part of holders.length > 1 ? parts : []) {
      shared += part.demand;
      if (part.demand === 0 || hasPlace(bucket, part.region)) continue;
      placeless += part.demand;
      if (part.demand > busiest.demand) busiest = part;
    }
  });
  return placeless > MOST_IN_SLIVERS * shared ? busiest.region : undefined;
}

/** Regions that the same stations cover share one list. */
function rivalriesOf(
  { stations, regions }: Scenario,
  buckets: Buckets,
): { inRegion: Rivalry[][]; inCover: Map<string, Rivalry[]> } {
  const indexOf = new Map(stations.map(({ id }, index) => [id, index]));
  const inCover = new Map<string, Rivalry[]>();
  const inRegion = regions.map(({ coveredBy }) => {
    const discs = coveredBy.map((id) => indexOf.get(id)!).sort((a, b) => a - b);
    const key = discs.join();
    if (!inCover.has(key)) inCover.set(key, []);
    return inCover.get(key)!;
  });
  buckets.forEach(({ holders, parts }, bucket) => {
    for (const { region } of holders.length > 1 ? parts : []) {
      if (inRegion[region]!.at(-1)?.bucket !== bucket) inRegion[region]!.push({ bucket, holders });
    }
  });
  return { inRegion, inCover };
}

function outcomeOf(layer: Layer, discs: readonly Disc[], inCover: ReadonlyMap<string, Rivalry[]>): Outcome {
  const outcome: Outcome = new Map();
  const contestsIn = new Map<object, Contest[]>();
  const open = (rivalry: Rivalry): Contest => {
    const won = rivalry.holders.map(() => 0);
    outcome.set(rivalry, won);
    return { holders: rivalry.holders, won };
  };
  layer.sample((cover, x, low, high, share) => {
    if (share === 0) return;
    let contests = contestsIn.get(cover);
    if (!contests) {
      contests = (inCover.get(cover.discs.join()) ?? []).map(open);
      contestsIn.set(cover, contests);
    }
    for (const contest of contests) {
      if (high > low) awardLine(contest, discs, x, low, high, share);
      else awardPoint(contest, discs, x, low, share);
    }
  });
  return outcome;
}

function sumOf(layers: readonly { measured: Outcome; scale: number }[]): Outcome {
  // Only proportions count, so one layer needs no scaling.
  if (layers.length === 1) return layers[0]!.measured;
  const sum: Outcome = new Map();
  for (const { measured, scale } of layers) {
    for (const [rivalry, won] of measured) {
      const earlier = sum.get(rivalry);
      sum.set(
        rivalry,
        won.map((share, at) => (earlier?.[at] ?? 0) + share * scale),
      );
    }
  }
  return sum;
}
