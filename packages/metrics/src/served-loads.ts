import { type Holdings, holdingsOf } from './holdings.ts';
import type { MeasuredWorld } from './world.ts';

/** Where the amounts of an older topology belong in the present one. */
interface Translation {
  revisions: readonly number[];
  /** For each station and each of its former buckets, the present edge, or −1. */
  edges: number[][];
}

/** Once more than one station in this many has changed, splitting every bucket is quicker than finding theirs. */
const FEW = 16;

/** Splits each bucket's present demand among its live holders in proportion to their y, or evenly if all are 0. */
export class ServedLoads {
  holdings: Holdings;
  /** The y on each edge. */
  amounts: Float64Array;
  private former: Translation | undefined;
  private readonly isLive: Uint8Array;
  private readonly loads: Float64Array;
  /** What each edge has added to `loads`. */
  private served: Float64Array;
  /** Stations whose amounts are newer than `loads`. */
  private readonly changed = new Set<number>();
  /** The still demand that `loads` is for, if any. */
  private splitDemand: Float64Array | undefined;

  constructor(private world: MeasuredWorld) {
    this.holdings = holdingsOf(world.buckets, world.stations.length);
    this.amounts = new Float64Array(this.holdings.stationOf.length);
    this.served = new Float64Array(this.amounts.length);
    this.isLive = new Uint8Array(world.stations.length);
    this.loads = new Float64Array(world.stations.length);
    this.enter(world);
  }

  enter(world: MeasuredWorld): void {
    if (world.stations !== this.world.stations) this.changeTopology(world);
    this.world = world;
    this.isLive.fill(1);
    for (const station of world.down) this.isLive[station] = 0;
    for (const station of world.crashed) for (const edge of this.holdings.sharedEdges[station]!) this.amounts[edge] = 0;
    this.splitDemand = undefined;
  }

  /** A station's amounts are `values[from]` onwards. Those of a topology that is not known are left out. */
  record(station: number, topologyRevision: number, values: readonly number[], from: number): void {
    const edges = this.edgesOf(station, topologyRevision);
    for (let at = 0; at < edges.length; at++) {
      // A plug-in may claim anything, but no station can serve less than nothing.
      const amount = values[from + at]!;
      if (edges[at]! >= 0) this.amounts[edges[at]!] = amount > 0 && amount < Number.POSITIVE_INFINITY ? amount : 0;
    }
    if (this.changed.size * FEW > this.loads.length) this.splitDemand = undefined;
    if (this.splitDemand) this.changed.add(station);
  }

  /** Each station's served load. The next call reuses the array. */
  under(demand: Float64Array, isStill: boolean): Float64Array {
    const { bucketOf, sharedEdges } = this.holdings;
    if (demand === this.splitDemand) {
      for (const station of this.changed) for (const edge of sharedEdges[station]!) this.split(bucketOf[edge]!, demand);
    } else {
      this.loads.fill(0);
      this.served.fill(0);
      for (let bucket = 0; bucket < demand.length; bucket++) this.split(bucket, demand);
    }
    this.changed.clear();
    this.splitDemand = isStill ? demand : undefined;
    return this.loads;
  }

  private split(bucket: number, demand: Float64Array): void {
    const { amounts, isLive, served, loads } = this;
    const { firstEdge, stationOf } = this.holdings;
    const first = firstEdge[bucket]!;
    const end = firstEdge[bucket + 1]!;
    let claimed = 0;
    let holders = 0;
    for (let edge = first; edge < end; edge++) {
      claimed += isLive[stationOf[edge]!]! * amounts[edge]!;
      holders += isLive[stationOf[edge]!]!;
    }
    for (let edge = first; edge < end; edge++) {
      if (!isLive[stationOf[edge]!]) continue;
      const amount = demand[bucket]! * (claimed > 0 ? amounts[edge]! / claimed : 1 / holders);
      loads[stationOf[edge]!]! += amount - served[edge]!;
      served[edge] = amount;
    }
  }

  private edgesOf(station: number, revision: number): readonly number[] {
    if (revision === this.world.topologyRevisions[station]) return this.holdings.sharedEdges[station]!;
    return revision === this.former?.revisions[station] ? this.former.edges[station]! : [];
  }

  /** A bucket whose holders are the same as before keeps its amounts. */
  private changeTopology({ buckets, stations }: MeasuredWorld): void {
    const { holdings: old, amounts } = this;
    this.holdings = holdingsOf(buckets, stations.length);
    this.amounts = new Float64Array(this.holdings.stationOf.length);
    this.served = new Float64Array(this.amounts.length);
    const bucketWith = new Map(buckets.map(({ holders }, bucket) => [holders.join(), bucket]));
    const successors = this.world.buckets.map(({ holders }) => bucketWith.get(holders.join()));
    const carry = (edge: number): number => {
      const successor = successors[old.bucketOf[edge]!];
      if (successor === undefined) return -1;
      const present = this.holdings.firstEdge[successor]! + edge - old.firstEdge[old.bucketOf[edge]!]!;
      this.amounts[present] = amounts[edge]!;
      return present;
    };
    this.former = { revisions: this.world.topologyRevisions, edges: old.sharedEdges.map((edges) => edges.map(carry)) };
  }
}
