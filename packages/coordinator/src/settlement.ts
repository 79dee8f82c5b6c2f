import { activeEvents, isCut, linkStateAt, type TimedEvent } from '@faircell/faults';
import type { Assignment } from '@faircell/wire';
import type { Observer } from './measures/observer.ts';
import type { World } from './world.ts';

export interface Settlement {
  /** When the last station came to rest. */
  atMs: number;
  /** Some link between live stations carries nothing. */
  cut: boolean;
}

/**
 * Whether the stations have all come to rest on the network as it now is. Reports are taken at different moments, so
 * each must be newer than `sinceMs`, agree with the truth about who can be reached, and match its neighbours' round.
 */
export function settlementOf(
  {
    observer,
    world,
    assignments,
    events,
  }: { observer: Observer; world: World; assignments: readonly Assignment[]; events: readonly TimedEvent[] },
  sinceMs: number,
  nowMs: number,
): Settlement | undefined {
  const { down } = observer.target;
  const serving = [...world.slices.keys()].filter(
    (station) => !down.has(station) && !world.absent.has(world.slices[station]!.id),
  );
  const settlement = { atMs: 0, cut: false };
  for (const station of serving) {
    const { id } = world.slices[station]!;
    const report = observer.reports.get(id);
    const settledAtMs = observer.lifeOf(station)?.settledAtMs;
    if (settledAtMs === undefined || observer.isPaused(id)) return undefined;
    if (report!.atMs < sinceMs || report!.revision !== assignments[station]!.revision) return undefined;
    settlement.atMs = Math.max(settlement.atMs, settledAtMs);
  }

  const active = activeEvents(events, nowMs);
  const carries = (from: string, to: string): boolean =>
    active.length === 0 || !isCut(linkStateAt(active, from, to, nowMs));
  for (const station of serving) {
    const { id } = world.slices[station]!;
    const life = observer.lifeOf(station)!;
    for (const neighbour of world.neighbours[station]!) {
      const other = world.slices[neighbour]!.id;
      const theirs = observer.lifeOf(neighbour);
      const reachable = theirs !== undefined && carries(id, other) && carries(other, id);
      if (reachable === life.lost.includes(other)) return undefined;
      if (reachable && life.inLockStep && theirs.inLockStep && life.round !== theirs.round) return undefined;
      if (theirs && !reachable) settlement.cut = true;
    }
  }
  return settlement;
}
