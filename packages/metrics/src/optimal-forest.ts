import { logMarginal, type Marginal, type Utility } from '@faircell/model';
import type { Holdings } from './holdings.ts';

/** Levels, which are logarithms of marginal utilities, count as equal when they differ by less. */
const LEVEL_SLACK = 1e-11;

/**
 * Follows the optimum while demand moves, by the simplex method for convex flows.
 *
 * Some optimum uses only edges that form a forest. The stations of one tree share a level, and their loads then fix
 * the flow on each of its edges. After a small change of demand the same forest is nearly always optimal still, which
 * takes one pass to confirm. Otherwise an edge whose flow runs out is cut, and one to a better holder is added.
 */
export class OptimalForest {
  readonly loads: Float64Array;
  private readonly marginals: Marginal[];
  private readonly levels: Float64Array;
  /** Whether an edge is in the forest, and the part of its bucket that it carries. */
  private readonly used: Uint8Array;
  private readonly share: Float64Array;
  /** For each bucket, how many of its edges are in the forest. */
  private readonly usedCount: Int32Array;
  private demand: Float64Array = new Float64Array();
  /** Rounding could make it cut and add the same edges for ever, so it gives up when this reaches 0. */
  private cutsLeft = 0;

  // Scratch for one tree.
  private readonly edgeToRoot: Int32Array;
  private readonly wanted: Float64Array;
  private readonly stationRest: Float64Array;
  private readonly bucketRest: Float64Array;

  /** `flows` is what each edge carries in an optimum for a nearby demand. */
  constructor(
    stations: readonly { utility: Utility }[],
    private readonly holdings: Holdings,
    private readonly down: ReadonlySet<number>,
    flows: Float64Array,
  ) {
    const bucketCount = holdings.firstEdge.length - 1;
    this.marginals = stations.map(({ utility }) => logMarginal(utility));
    this.loads = new Float64Array(stations.length);
    this.levels = new Float64Array(stations.length);
    this.edgeToRoot = new Int32Array(stations.length);
    this.stationRest = new Float64Array(stations.length);
    this.used = new Uint8Array(flows.length);
    this.share = new Float64Array(flows.length);
    this.wanted = new Float64Array(flows.length);
    this.usedCount = new Int32Array(bucketCount);
    this.bucketRest = new Float64Array(bucketCount);
    this.plant(flows);
  }

  /** Makes `loads` the optimum for this demand. False if rounding keeps it from finding one. */
  follow(demand: Float64Array): boolean {
    const { levels } = this;
    this.demand = demand;
    this.cutsLeft = this.used.length + 1;
    levels.fill(Number.NaN);
    for (const station of this.down) levels[station] = Number.NEGATIVE_INFINITY;
    for (let station = 0; station < levels.length; station++) if (Number.isNaN(levels[station])) this.balance(station);
    while (this.cutsLeft > 0) if (!this.addBetterHolders()) return true;
    return false;
  }

  /** Takes each edge that has a flow and closes no cycle, and at least one for each bucket with a live holder. */
  private plant(flows: Float64Array): void {
    const { firstEdge, stationOf } = this.holdings;
    const parents = Int32Array.from(this.loads.keys());
    const rootOf = (start: number): number => {
      let station = start;
      while (parents[station] !== station) station = parents[station] = parents[parents[station]!]!;
      return station;
    };
    for (let bucket = 0; bucket < this.usedCount.length; bucket++) {
      let largest = -1;
      for (let edge = firstEdge[bucket]!; edge < firstEdge[bucket + 1]!; edge++) {
        if (!this.down.has(stationOf[edge]!) && (largest < 0 || flows[edge]! > flows[largest]!)) largest = edge;
      }
      if (largest < 0) continue;
      const root = rootOf(stationOf[largest]!);
      for (let edge = firstEdge[bucket]!; edge < firstEdge[bucket + 1]!; edge++) {
        if (edge !== largest && (flows[edge] === 0 || rootOf(stationOf[edge]!) === root)) continue;
        parents[rootOf(stationOf[edge]!)] = root;
        this.used[edge] = 1;
        this.share[edge] = flows[edge]!;
        this.usedCount[bucket]!++;
      }
      this.normalise(bucket);
    }
  }

  /** Joins each bucket to a holder of a higher level than those that serve it. Tells whether there was one. */
  private addBetterHolders(): boolean {
    const { levels, used, demand } = this;
    const { firstEdge, stationOf } = this.holdings;
    let added = false;
    for (let bucket = 0; bucket < demand.length && this.cutsLeft > 0; bucket++) {
      let best = firstEdge[bucket]!;
      let servedLevel = Number.POSITIVE_INFINITY;
      for (let edge = best; edge < firstEdge[bucket + 1]!; edge++) {
        const level = levels[stationOf[edge]!]!;
        if (used[edge]) servedLevel = level;
        if (level > levels[stationOf[best]!]!) best = edge;
      }
      if (demand[bucket] === 0 || !(levels[stationOf[best]!]! > servedLevel + LEVEL_SLACK)) continue;
      used[best] = 1;
      this.usedCount[bucket]!++;
      this.balance(stationOf[best]!);
      added = true;
    }
    return added;
  }

  /** Brings the tree of this station to one level, cutting it wherever a flow would have to be negative. */
  private balance(first: number): void {
    const { bucketOf, stationOf } = this.holdings;
    for (const roots = [first]; roots.length > 0; ) {
      const { stations, edges, total } = this.treeOf(roots.pop()!);
      this.level(stations, total);
      const emptied = this.moveFlows(edges);
      if (emptied < 0) continue;
      const bucket = bucketOf[emptied]!;
      this.used[emptied] = 0;
      this.share[emptied] = 0;
      this.usedCount[bucket]!--;
      this.normalise(bucket);
      this.cutsLeft--;
      roots.push(stationOf[emptied]!, stationOf[this.used.indexOf(1, this.holdings.firstEdge[bucket])]!);
    }
  }

  /**
   * A tree's stations, its demand, and the edges of the buckets that are split, nearest to the root first. Notes in
   * `stationRest`, with a minus sign, the load that each station has from the other buckets.
   */
  private treeOf(root: number): { stations: number[]; edges: number[]; total: number } {
    const { used, demand, edgeToRoot } = this;
    const { firstEdge, bucketOf, stationOf, sharedEdges, ownEdge } = this.holdings;
    const stations = [root];
    const edges: number[] = [];
    let total = 0;
    edgeToRoot[root] = -1;
    for (const station of stations) {
      let whole = ownEdge[station]! < 0 ? 0 : demand[bucketOf[ownEdge[station]!]!]!;
      for (const inward of sharedEdges[station]!) {
        if (!used[inward] || inward === edgeToRoot[station]) continue;
        const bucket = bucketOf[inward]!;
        if (this.usedCount[bucket] === 1) {
          whole += demand[bucket]!;
          continue;
        }
        total += demand[bucket]!;
        this.bucketRest[bucket] = demand[bucket]!;
        edges.push(inward);
        for (let edge = firstEdge[bucket]!; edge < firstEdge[bucket + 1]!; edge++) {
          if (!used[edge] || edge === inward) continue;
          edgeToRoot[stationOf[edge]!] = edge;
          stations.push(stationOf[edge]!);
          edges.push(edge);
        }
      }
      total += whole;
      this.stationRest[station] = -whole;
    }
    return { stations, edges, total };
  }

  /** Gives the stations the one level at which their loads add up to `total`. */
  private level(stations: readonly number[], total: number): void {
    const { marginals, loads } = this;
    const hasChoice = stations.length > 1 && total > 0;
    let level = Number.NEGATIVE_INFINITY;
    for (const station of stations) level = Math.max(level, marginals[station]!.at(total));
    // The loads are convex and falling in the level, so after the first, Newton's steps approach the root from below.
    for (let isFirst = true; hasChoice; isFirst = false) {
      let excess = -total;
      let slope = 0;
      for (const station of stations) {
        loads[station] = marginals[station]!.loadAt(level);
        excess += loads[station];
        slope += marginals[station]!.loadPerLevel(level);
      }
      const next = level + excess / slope;
      if (!Number.isFinite(next)) this.cutsLeft = 0;
      if (!isFirst && !(next > level)) break;
      level = next;
    }
    for (const station of stations) {
      if (!hasChoice) loads[station] = total;
      this.levels[station] = level;
      this.stationRest[station]! += loads[station]!;
    }
  }

  /** Moves a tree's flows towards those that its loads ask for. Returns the edge that ran out on the way, or −1. */
  private moveFlows(edges: readonly number[]): number {
    const { demand, share, wanted, stationRest, bucketRest } = this;
    const { bucketOf, stationOf } = this.holdings;
    let step = 1;
    let emptied = -1;
    // From the leaves inwards, each edge carries what is still open at its outer end.
    for (let at = edges.length - 1; at >= 0; at--) {
      const edge = edges[at]!;
      const station = stationOf[edge]!;
      const bucket = bucketOf[edge]!;
      const flow = this.edgeToRoot[station] === edge ? stationRest[station]! : bucketRest[bucket]!;
      wanted[edge] = flow;
      stationRest[station]! -= flow;
      bucketRest[bucket]! -= flow;
      const present = share[edge]! * demand[bucket]!;
      if (flow >= 0 || present / (present - flow) > step) continue;
      step = present / (present - flow);
      emptied = edge;
    }
    for (const edge of edges) {
      const whole = demand[bucketOf[edge]!]!;
      if (whole > 0) share[edge] = Math.max(0, share[edge]! + step * (wanted[edge]! / whole - share[edge]!));
    }
    return emptied;
  }

  /** Scales a bucket's shares so that they add up to 1. */
  private normalise(bucket: number): void {
    const { firstEdge } = this.holdings;
    let sum = 0;
    for (let edge = firstEdge[bucket]!; edge < firstEdge[bucket + 1]!; edge++) sum += this.share[edge]!;
    for (let edge = firstEdge[bucket]!; edge < firstEdge[bucket + 1]!; edge++) {
      if (this.used[edge]) this.share[edge] = sum > 0 ? this.share[edge]! / sum : 1 / this.usedCount[bucket]!;
    }
  }
}
