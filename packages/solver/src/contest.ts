import type { Disc } from '@faircell/model';

/** Holders that compete in one region, and how much of its demand each is the closest to. */
export interface Contest {
  holders: readonly number[];
  won: number[];
}

/** Cuts a vertical line where the closest holder changes. Going up, only a holder further up can take over. */
export function awardLine(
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

export function awardPoint(contest: Contest, discs: readonly Disc[], x: number, y: number, share: number): void {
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
