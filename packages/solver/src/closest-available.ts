import { type Disc, demandLayers, hasDisc, type Pool, type Scenario, samplingGrid } from '@faircell/model';

/** Holders that compete in one region, and how much of that region each is the closest to. */
interface Contest {
  holders: readonly number[];
  won: number[];
}

const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

/**
 * Each position goes to the closest station that covers it and holds the file; equally close ones share it. Takes
 * pools of one region each. Gives `amounts[pool][holder]`, or why the scenario cannot tell.
 */
export function closestAvailable(scenario: Scenario, pools: readonly Pool[]): number[][] | { obstacle: string } {
  const { stations, regions } = scenario;
  if (!stations.every(hasDisc)) {
    return { obstacle: `station "${stations.find((station) => !hasDisc(station))!.id}" has no x, y and radius` };
  }
  const indexOf = new Map(stations.map(({ id }, index) => [id, index]));
  const coverKeys = regions.map(({ coveredBy }) =>
    coveredBy
      .map((id) => indexOf.get(id)!)
      .sort((a, b) => a - b)
      .join(),
  );
  const contestsOfCover = new Map<string, Contest[]>();
  const contests = pools.map(({ holders, parts }) => {
    if (holders.length === 1) return { holders, won: [1] };
    const key = coverKeys[parts[0]!.region]!;
    const known = contestsOfCover.get(key) ?? [];
    contestsOfCover.set(key, known);
    const contest = known.find((other) => other.holders === holders) ?? { holders, won: holders.map(() => 0) };
    if (!known.includes(contest)) known.push(contest);
    return contest;
  });
  holdContests(scenario, stations, contestsOfCover);

  const placeless = contests.findIndex(({ won }) => won.every((share) => share === 0));
  if (placeless >= 0) {
    return { obstacle: `by the positions, no demand lies in regions[${pools[placeless]!.parts[0]!.region}]` };
  }
  return contests.map(({ won }, pool) => {
    const total = won.reduce((sum, share) => sum + share);
    return won.map((share) => pools[pool]!.demand * (share / total));
  });
}

function holdContests(scenario: Scenario, discs: readonly Disc[], contestsOfCover: Map<string, Contest[]>): void {
  const { pointsPerLine } = samplingGrid(scenario.samples);
  const seen = new Map<object, { contests?: Contest[]; stepM: number }>();
  let shift = 0;
  for (const layer of demandLayers(discs, scenario)) {
    layer.sample((cover, x, low, high, share) => {
      let region = seen.get(cover);
      if (!region) {
        const leastRadius = cover.discs.reduce((least, disc) => Math.min(least, discs[disc]!.radius), Infinity);
        region = { contests: contestsOfCover.get(cover.discs.join()), stepM: (2 * leastRadius) / pointsPerLine };
        seen.set(cover, region);
      }
      if (!region.contests) return;
      const points = Math.max(1, Math.ceil((high - low) / region.stepM));
      shift = (shift + GOLDEN_STEP) % 1;
      for (let point = 0; point < points; point++) {
        const y = low + ((high - low) * (point + shift)) / points;
        for (const contest of region.contests) award(contest, discs, x, y, share / points);
      }
    });
  }
}

function award({ holders, won }: Contest, discs: readonly Disc[], x: number, y: number, share: number): void {
  let least = Infinity;
  let winner = 0;
  let ties = 1;
  for (let at = 0; at < holders.length; at++) {
    const distance = squaredDistance(discs[holders[at]!]!, x, y);
    if (distance === least) ties++;
    if (distance >= least) continue;
    least = distance;
    winner = at;
    ties = 1;
  }
  if (ties === 1) won[winner]! += share;
  for (let at = winner; ties > 1 && at < holders.length; at++) {
    if (squaredDistance(discs[holders[at]!]!, x, y) === least) won[at]! += share / ties;
  }
}

function squaredDistance(disc: Disc, x: number, y: number): number {
  return (disc.x - x) * (disc.x - x) + (disc.y - y) * (disc.y - y);
}
