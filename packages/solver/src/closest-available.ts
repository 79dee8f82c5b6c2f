import { type Bucket, type Disc, demandLayers, hasDisc, type Scenario } from '@faircell/model';

/** Holders that compete in one region, and how much of that region each is the closest to. */
interface Contest {
  holders: readonly number[];
  won: number[];
}

/**
 * Each position goes to the closest station that covers it and holds the file; equally close ones share it. Takes
 * buckets of one region each. Gives `amounts[bucket][holder]`, or why the scenario cannot tell.
 */
export function closestAvailable(scenario: Scenario, buckets: readonly Bucket[]): number[][] | { obstacle: string } {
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
  const contests = buckets.map(({ holders, parts }) => {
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
    return { obstacle: `by the positions, no demand lies in regions[${buckets[placeless]!.parts[0]!.region}]` };
  }
  return contests.map(({ won }, bucket) => {
    const total = won.reduce((sum, share) => sum + share);
    return won.map((share) => buckets[bucket]!.demand * (share / total));
  });
}

function holdContests(scenario: Scenario, discs: readonly Disc[], contestsOfCover: Map<string, Contest[]>): void {
  const seen = new Map<object, Contest[]>();
  for (const layer of demandLayers(discs, scenario)) {
    layer.sample((cover, x, low, high, share) => {
      let contests = seen.get(cover);
      if (!contests) {
        contests = contestsOfCover.get(cover.discs.join()) ?? [];
        seen.set(cover, contests);
      }
      for (const contest of contests) {
        if (high > low) awardLine(contest, discs, x, low, high, share);
        else awardPoint(contest, discs, x, low, share);
      }
    });
  }
}

/** Cuts a vertical line where the closest holder changes. Going up, only a holder further up can take over. */
function awardLine(
  contest: Contest,
  discs: readonly Disc[],
  x: number,
  low: number,
  high: number,
  share: number,
): void {
  let closest = discs[contest.holders[closestAt(contest, discs, x, low)]!]!;
  for (let from = low; from < high; ) {
    let to = high;
    let next = closest;
    for (const holder of contest.holders) {
      const rival = discs[holder]!;
      if (rival.y <= closest.y) continue;
      const lead = squaredDistance(rival, x, low) - squaredDistance(closest, x, low);
      const bisector = Math.max(from, low + lead / (2 * (rival.y - closest.y)));
      if (bisector >= to) continue;
      to = bisector;
      next = rival;
    }
    awardPoint(contest, discs, x, (from + to) / 2, (share * (to - from)) / (high - low));
    from = to;
    closest = next;
  }
}

function awardPoint(contest: Contest, discs: readonly Disc[], x: number, y: number, share: number): void {
  const { holders, won } = contest;
  const winner = closestAt(contest, discs, x, y);
  const least = squaredDistance(discs[holders[winner]!]!, x, y);
  let ties = 0;
  for (let at = winner; at < holders.length; at++) if (squaredDistance(discs[holders[at]!]!, x, y) === least) ties++;
  for (let at = winner; at < holders.length; at++) {
    if (squaredDistance(discs[holders[at]!]!, x, y) === least) won[at]! += share / ties;
  }
}

/** The first of the closest, as a position among the holders. */
function closestAt({ holders }: Contest, discs: readonly Disc[], x: number, y: number): number {
  let least = Number.POSITIVE_INFINITY;
  let winner = 0;
  for (let at = 0; at < holders.length; at++) {
    const distance = squaredDistance(discs[holders[at]!]!, x, y);
    if (distance >= least) continue;
    least = distance;
    winner = at;
  }
  return winner;
}

function squaredDistance(disc: Disc, x: number, y: number): number {
  return (disc.x - x) * (disc.x - x) + (disc.y - y) * (disc.y - y);
}
