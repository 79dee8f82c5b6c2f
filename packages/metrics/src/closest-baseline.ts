import { type Bucket, demandOfFiles, filesByRegion, hasDisc } from '@faircell/model';
import { closestSplits, type Split } from '@faircell/solver';
import { forLatestFrames } from './latest-frames.ts';
import { liveHolders, type MeasuredWorld } from './world.ts';

type Splits = (frame: number) => Split;

/** Faults that recur take the same stations down again and again. */
const MOST_OUTAGES_KEPT = 64;

/**
 * The loads under closest-available, for one world after another. Sampling the map is slow, so it is done once for
 * each topology, and for an outage only around the stations that are down.
 */
export class ClosestBaseline {
  private stations: MeasuredWorld['stations'] | undefined;
  private splits: Splits | undefined;
  private readonly outageSplits = new Map<string, Splits>();
  /** For the latest frames, what each holder takes of a bucket while all its holders are up. */
  private amountsIn = (_frame: number): WeakMap<Bucket, number[]> => new WeakMap();

  /** Undefined if the scenario's positions cannot tell. */
  loadsAt(world: MeasuredWorld, frame: number): Float64Array | undefined {
    if (world.stations !== this.stations) this.layOut(world);
    const { splits } = this;
    if (!splits) return undefined;
    const known = this.amountsIn(frame);
    const loads = new Float64Array(world.stations.length);
    let outageSplit: Split | undefined;
    world.buckets.forEach((bucket, index) => {
      const holders = liveHolders(bucket.holders, world.down);
      let amounts: number[] | undefined;
      if (holders.length <= 1) amounts = [bucket.demands[frame]!];
      else if (holders !== bucket.holders) {
        outageSplit ??= this.splitsDuringOutage(world)(frame);
        amounts = amountsOf(world, index, frame, outageSplit);
      } else {
        amounts = known.get(bucket) ?? amountsOf(world, index, frame, splits(frame));
        known.set(bucket, amounts);
      }
      for (let at = 0; at < holders.length; at++) loads[holders[at]!]! += amounts[at] ?? 0;
    });
    return loads;
  }

  private layOut(world: MeasuredWorld): void {
    const splits = world.stations.every(hasDisc) ? closestSplits(world.scenario(), world.buckets) : undefined;
    this.stations = world.stations;
    this.splits = typeof splits === 'function' ? forLatestFrames(splits) : undefined;
    this.amountsIn = forLatestFrames(() => new WeakMap());
    this.outageSplits.clear();
  }

  private splitsDuringOutage(world: MeasuredWorld): Splits {
    const key = [...world.down].sort((a, b) => a - b).join();
    if (!this.outageSplits.has(key)) {
      if (this.outageSplits.size >= MOST_OUTAGES_KEPT) this.outageSplits.clear();
      this.outageSplits.set(key, forLatestFrames(splitsAroundOutage(world)));
    }
    return this.outageSplits.get(key)!;
  }
}

/** What each live holder takes of a bucket. */
function amountsOf(world: MeasuredWorld, bucket: number, frame: number, split: Split): number[] {
  const { parts } = world.buckets[bucket]!;
  const scenario = world.scenario();
  const snapshot = (scenario.frames[frame - 1] ?? scenario).demand;
  const amounts: number[] = [];
  for (const [region, files] of filesByRegion(parts)) {
    const demand = demandOfFiles(scenario, region, files)(snapshot);
    const shares = demand > 0 ? split(bucket, region) : [];
    for (let at = 0; at < shares.length; at++) amounts[at] = (amounts[at] ?? 0) + demand * shares[at]!;
  }
  return amounts;
}

/** The splits of the buckets that have lost a holder, from a map of only the discs that overlap such a holder's. */
function splitsAroundOutage(world: MeasuredWorld): Splits {
  const scenario = world.scenario();
  const downIds = new Set(Array.from(world.down, (station) => scenario.stations[station]!.id));
  const nearRegions = indicesWhere(scenario.regions, ({ coveredBy }) => coveredBy.some((id) => downIds.has(id)));
  const regions = Array.from(nearRegions.keys(), (region) => scenario.regions[region]!);
  const nearIds = new Set(regions.flatMap(({ coveredBy }) => coveredBy));
  const nearStations = indicesWhere(scenario.stations, ({ id }) => nearIds.has(id));
  const nearBuckets = indicesWhere(world.buckets, ({ holders }) => holders.some((holder) => world.down.has(holder)));

  const stations = Array.from(nearStations.keys(), (station) => scenario.stations[station]!);
  const buckets = Array.from(nearBuckets.keys(), (bucket) => {
    const { holders, parts } = world.buckets[bucket]!;
    return {
      holders: liveHolders(holders, world.down).map((holder) => nearStations.get(holder)!),
      // Without demand, a sliver of a region that this sampling misses is no obstacle.
      parts: parts.map(({ region, file }) => ({ region: nearRegions.get(region)!, file, demand: 0 })),
    };
  });
  const splits = closestSplits({ ...scenario, stations, regions }, buckets) as Splits;
  return (frame) => {
    const split = splits(frame);
    return (bucket, region) => split(nearBuckets.get(bucket)!, nearRegions.get(region)!);
  };
}

/** For each item that passes the test, from its index among all to its index among those. */
function indicesWhere<Item>(items: readonly Item[], passes: (item: Item) => boolean): Map<number, number> {
  const indices = new Map<number, number>();
  items.forEach((item, index) => {
    if (passes(item)) indices.set(index, indices.size);
  });
  return indices;
}
