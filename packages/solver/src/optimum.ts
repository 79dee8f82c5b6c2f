import { type Bucket, logMarginal, type Marginal, type Utility } from '@faircell/model';
import { type Group, maximiseFlow, type Network, networkOf } from './max-flow.ts';

export interface Assignment {
  /** Per station, in the scenario's order. */
  loads: number[];
  /** `amounts[bucket][holder]`, in the order of the buckets and of their holders. */
  amounts: number[][];
}

type Demands = readonly Pick<Bucket, 'holders' | 'demand'>[];

interface Problem {
  buckets: Demands;
  /** Those of the group in hand. */
  marginals: Marginal[];
  network: Network;
  /** Load from buckets that no other station of the same group holds. */
  fixedLoads: Float64Array;
  groupCount: number;
}

const UNSORTED = 0;
const DECIDED = -1;

/** Between loads that differ by more than this factor, it matters who bears the rounding. */
const UNEVEN_RATIO = 100;
/** Of a load: more than the rounding of a logarithm and its inverse. */
const LAST_BITS = 1e-12;

/**
 * The optimum of the CRP, by recursive minimum cuts: give a group of stations one common marginal utility, and split
 * it at the cut if the demand does not fit. It shares no method with the stations, which makes it a check on them.
 */
export function centralOptimum(stations: readonly { utility: Utility }[], buckets: Demands): Assignment {
  const network = networkOf(buckets, stations.length);
  const marginals: Marginal[] = [];
  const fixedLoads = new Float64Array(stations.length);
  const problem: Problem = { buckets, marginals, network, fixedLoads, groupCount: 0 };
  const loads = stations.map(() => 0);
  network.bucketGroup.fill(DECIDED);
  const withDemand = [...buckets.keys()].filter((bucket) => buckets[bucket]!.demand > 0);
  const pending = connectedGroups(problem, [...stations.keys()], withDemand);

  while (pending.length > 0) {
    const group = pending.pop()!;
    const levelFrom = (origin: number): number => {
      for (const station of group.stations) marginals[station] = logMarginal(stations[station]!.utility, origin);
      return commonLevel(problem, group);
    };
    // Far below a soft limit, a load lies in the last bits of its level. Counted from nearby, the level has them all.
    const level = levelFrom(levelFrom(0));
    for (const station of group.stations) {
      loads[station] = Math.max(fixedLoads[station]!, group.buckets.length ? marginals[station]!.loadAt(level) : 0);
      network.room[station] = loads[station] - fixedLoads[station]!;
    }
    for (const bucket of group.buckets) network.unrouted[bucket] = buckets[bucket]!.demand;
    routeGroup(network, group, loads);
    const parts = splitAtCut(problem, group);
    if (parts.length === 0) routeRemainders(problem, group, loads);
    for (const part of parts) pending.push(part);
  }
  const amounts = buckets.map(({ holders }, bucket) =>
    holders.map((_, at) => network.flow[network.firstEdge[bucket]! + at]!),
  );
  return { loads, amounts };
}

/**
 * The loads meet the demand only up to rounding, which can be more than a small station's whole load. The busiest
 * station therefore fills the last bits of its room after the others have filled theirs.
 */
function routeGroup(network: Network, group: Group, loads: readonly number[]): void {
  const busiest = group.stations.reduce((most, station) => (loads[station]! > loads[most]! ? station : most));
  const isUneven = group.stations.some((station) => loads[station]! * UNEVEN_RATIO < loads[busiest]!);
  const heldBack = isUneven ? Math.min(network.room[busiest]!, LAST_BITS * loads[busiest]!) : 0;
  network.room[busiest]! -= heldBack;
  maximiseFlow(network, group);
  if (heldBack === 0) return;
  network.room[busiest]! += heldBack;
  maximiseFlow(network, group);
}

/** The marginal utility at which the group's loads add up to its demand. */
function commonLevel({ buckets, marginals, fixedLoads }: Problem, group: Group): number {
  let demand = 0;
  for (const bucket of group.buckets) demand += buckets[bucket]!.demand;
  let level = Number.NEGATIVE_INFINITY;
  for (const station of group.stations) level = Math.max(level, marginals[station]!.at(fixedLoads[station]! + demand));
  // The loads are convex and falling in the level, so Newton's steps approach the root from below.
  for (;;) {
    let excess = -demand;
    let slope = 0;
    for (const station of group.stations) {
      const taken = marginals[station]!.loadAt(level) - fixedLoads[station]!;
      if (taken <= 0) continue;
      excess += taken;
      slope += marginals[station]!.loadPerLevel(level);
    }
    const next = level + excess / slope;
    if (!(next > level)) return level;
    level = next;
  }
}

/** The groups on both sides of the minimum cut, or none if the whole group fits one level. */
function splitAtCut(problem: Problem, group: Group): Group[] {
  const { network } = problem;
  const overloaded = group.stations.filter((station) => network.stationDistance[station]! < 0);
  if (overloaded.length === 0 || overloaded.length === group.stations.length) return [];
  const rest = group.stations.filter((station) => network.stationDistance[station]! >= 0);
  const trapped = group.buckets.filter((bucket) => network.bucketDistance[bucket]! < 0);
  const free = group.buckets.filter((bucket) => network.bucketDistance[bucket]! >= 0);
  return connectedGroups(problem, overloaded, trapped).concat(connectedGroups(problem, rest, free));
}

/** Gives each bucket with one holder left to that holder, and groups the stations that the other buckets connect. */
function connectedGroups(problem: Problem, stations: number[], buckets: number[]): Group[] {
  const { network } = problem;
  const { firstEdge, bucketGroup, stationGroup } = network;
  for (const station of stations) stationGroup[station] = UNSORTED;
  for (const bucket of buckets) {
    let holders = 0;
    let lastEdge = 0;
    for (let edge = firstEdge[bucket]!; edge < firstEdge[bucket + 1]!; edge++) {
      network.flow[edge] = 0;
      if (stationGroup[network.station[edge]!] !== UNSORTED) continue;
      holders++;
      lastEdge = edge;
    }
    bucketGroup[bucket] = holders > 1 ? UNSORTED : DECIDED;
    if (holders > 1) continue;
    network.flow[lastEdge] = problem.buckets[bucket]!.demand;
    problem.fixedLoads[network.station[lastEdge]!]! += problem.buckets[bucket]!.demand;
  }
  const groups: Group[] = [];
  for (const first of stations) {
    if (stationGroup[first] !== UNSORTED) continue;
    const group: Group = { label: ++problem.groupCount, stations: [first], buckets: [] };
    stationGroup[first] = group.label;
    for (const station of group.stations) {
      for (const inward of network.edgesOfStation[station]!) {
        const bucket = network.bucket[inward]!;
        if (bucketGroup[bucket] !== UNSORTED) continue;
        bucketGroup[bucket] = group.label;
        group.buckets.push(bucket);
        for (let edge = firstEdge[bucket]!; edge < firstEdge[bucket + 1]!; edge++) {
          if (stationGroup[network.station[edge]!] !== UNSORTED) continue;
          stationGroup[network.station[edge]!] = group.label;
          group.stations.push(network.station[edge]!);
        }
      }
    }
    groups.push(group);
  }
  return groups;
}

/** Rounding can leave a trace of a bucket, or all of a tiny one, without room. It goes to the best holder, or the busiest of equally good ones. */
function routeRemainders({ network, marginals }: Problem, group: Group, loads: number[]): void {
  for (const bucket of group.buckets) {
    if (network.unrouted[bucket] === 0) continue;
    let bestEdge = -1;
    let bestLevel = Number.NEGATIVE_INFINITY;
    for (let edge = network.firstEdge[bucket]!; edge < network.firstEdge[bucket + 1]!; edge++) {
      const station = network.station[edge]!;
      const level = marginals[station]!.at(loads[station]!);
      if (network.stationGroup[station] !== group.label || level < bestLevel - LAST_BITS) continue;
      if (level > bestLevel + LAST_BITS || loads[station]! > loads[network.station[bestEdge]!]!) {
        [bestEdge, bestLevel] = [edge, level];
      }
    }
    network.flow[bestEdge]! += network.unrouted[bucket]!;
  }
}
