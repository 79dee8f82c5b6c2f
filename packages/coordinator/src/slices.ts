import type { Bucket, Scenario, Utility } from '@faircell/model';

export interface Slice {
  id: string;
  utility: Utility;
  fixedLoad: number;
  buckets: { others: string[]; demand: number }[];
  diameter: number;
}

/** Each station's part of the scenario, in the scenario's order. Its buckets follow the order of `buckets`. */
export function slicesOf({ stations }: Scenario, buckets: readonly Bucket[], neighbours: readonly number[][]): Slice[] {
  const slices = stations.map(({ id, utility }): Slice => ({ id, utility, fixedLoad: 0, buckets: [], diameter: 0 }));
  for (const { holders, demand } of buckets) {
    for (const holder of holders) {
      const others = holders.filter((other) => other !== holder).map((other) => stations[other]!.id);
      if (others.length === 0) slices[holder]!.fixedLoad = demand;
      else slices[holder]!.buckets.push({ others, demand });
    }
  }
  for (const { members, diameter } of components(neighbours)) {
    for (const member of members) slices[member]!.diameter = diameter;
  }
  return slices;
}

/** The connected parts of the network, each with a bound on its diameter. */
function components(neighbours: readonly number[][]): { members: number[]; diameter: number }[] {
  const seen = new Set<number>();
  const found = [];
  for (const start of neighbours.keys()) {
    if (seen.has(start)) continue;
    const rim = [...hopsFrom(start, neighbours).keys()].at(-1)!;
    const fromRim = hopsFrom(rim, neighbours);
    const members = [...fromRim.keys()];
    // No two stations are further apart than twice the reach of any one; it is least halfway along a long path.
    const fromFar = hopsFrom(members.at(-1)!, neighbours);
    const length = fromFar.get(rim)!;
    const middle = members.find((at) => fromRim.get(at) === length >> 1 && fromFar.get(at) === length - (length >> 1))!;
    const reach = [...hopsFrom(middle, neighbours).values()].at(-1)!;
    for (const member of members) seen.add(member);
    found.push({ members, diameter: Math.min(2 * reach, members.length - 1) });
  }
  return found;
}

/** Nearest first. */
function hopsFrom(start: number, neighbours: readonly number[][]): Map<number, number> {
  const hops = new Map([[start, 0]]);
  for (const [station, distance] of hops) {
    for (const neighbour of neighbours[station]!) if (!hops.has(neighbour)) hops.set(neighbour, distance + 1);
  }
  return hops;
}
