type Neighbours = readonly (readonly number[])[];

/** For each station, a bound on the hops between any two stations of its connected part of the network. */
export function diameterBounds(neighbours: Neighbours): number[] {
  const bounds = new Array<number>(neighbours.length).fill(-1);
  for (const start of neighbours.keys()) {
    if (bounds[start]! >= 0) continue;
    const members = [...hopsFrom(start, neighbours).keys()];
    // No two stations are further apart than twice the reach of any one, which is least near the middle.
    const reach = [...hopsFrom(middleOfLongPath(members.at(-1)!, neighbours), neighbours).values()].at(-1)!;
    for (const member of members) bounds[member] = Math.min(2 * reach, members.length - 1);
  }
  return bounds;
}

/** The station halfway between one on the rim and the one furthest from it. */
function middleOfLongPath(rim: number, neighbours: Neighbours): number {
  const fromRim = hopsFrom(rim, neighbours);
  const members = [...fromRim.keys()];
  const fromFar = hopsFrom(members.at(-1)!, neighbours);
  const length = fromFar.get(rim)!;
  const half = length >> 1;
  return members.find((member) => fromRim.get(member) === half && fromFar.get(member) === length - half)!;
}

/** Nearest first. */
function hopsFrom(start: number, neighbours: Neighbours): Map<number, number> {
  const hops = new Map([[start, 0]]);
  for (const [station, distance] of hops) {
    for (const neighbour of neighbours[station]!) if (!hops.has(neighbour)) hops.set(neighbour, distance + 1);
  }
  return hops;
}
