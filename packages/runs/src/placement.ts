import { bucketsOf, neighbourLists, type Scenario } from '@faircell/model';

/** The stations' ids in `count` groups of equal size, each grown outward from one station so that few links leave it. */
export function neighboursTogether(scenario: Scenario, count: number): string[][] {
  const { stations } = scenario;
  if (count >= stations.length) return stations.map(({ id }) => [id]);
  const neighbours = neighbourLists(stations.length, bucketsOf(scenario));
  const unplaced = new Set(stations.keys());
  /** How many links lead from the group that is growing to each unplaced station. */
  let pull = new Map<number, number>();
  return Array.from({ length: count }, (_, index) => {
    const group: string[] = [];
    const size = Math.ceil(unplaced.size / (count - index));
    // The next group starts on the rim of this one, which leaves no islands between them.
    pull = new Map([...pull].slice(0, 1));
    while (group.length < size) {
      let next = unplaced.values().next().value!;
      let best = Number.NEGATIVE_INFINITY;
      for (const [candidate, links] of pull) {
        const inside = links / neighbours[candidate]!.length;
        if (inside > best) [next, best] = [candidate, inside];
      }
      unplaced.delete(next);
      pull.delete(next);
      group.push(stations[next]!.id);
      for (const neighbour of neighbours[next]!)
        if (unplaced.has(neighbour)) pull.set(neighbour, (pull.get(neighbour) ?? 0) + 1);
    }
    return group;
  });
}
