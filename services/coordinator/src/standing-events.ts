import { conditionAt, endMs, faultsOfStation, isStationFault, overrides, type TimedEvent } from '@faircell/faults';

/** Whether one of `events` is in force, or yet to begin. */
export function stands(event: TimedEvent, events: readonly TimedEvent[], nowMs: number): boolean {
  if (endMs(event) <= nowMs || event.atMs > nowMs) return event.atMs > nowMs;
  if (!isStationFault(event) || event.kind === 'slow') return true;
  const restarts = faultsOfStation(events, event.station).filter(({ kind }) => kind === 'restart');
  return conditionAt([event, ...restarts], nowMs).state !== 'running';
}

/** For the next attempt: the planned events once more, and what is left of those that were added later. */
export function eventsToRepeat(
  events: readonly TimedEvent[],
  { plannedCount, cleared }: { plannedCount: number; cleared: readonly number[] },
  nowMs: number,
): { planned: TimedEvent[]; added: TimedEvent[] } {
  const lasts = (event: TimedEvent): boolean =>
    (event.kind !== 'restart' || event.atMs > nowMs) && stands(event, events, nowMs);
  const restOf = (event: TimedEvent): TimedEvent => {
    const fromMs = Math.max(event.atMs, nowMs);
    return { ...event, atMs: fromMs - nowMs, ...(event.forMs !== undefined && { forMs: endMs(event) - fromMs }) };
  };
  const inForce = events.slice(plannedCount).filter((event) => event.atMs <= nowMs && lasts(event));
  const repeated = events.map((event, index): TimedEvent[] => {
    if (inForce.some((later) => overrides(later, event) && events.indexOf(later) > index)) return [];
    if (index < plannedCount && !cleared.includes(index)) {
      // Of two events on one thing, the one that began last holds. A planned one must stay under a passing one.
      const covered = inForce.some((later) => overrides({ ...later, forMs: undefined }, event));
      return [covered && event.forMs === undefined ? { ...event, atMs: 0 } : { ...event }];
    }
    // Other events may name a station that a join brought in, so it stays known, though absent.
    if (event.kind === 'join' && event.regions && !lasts(event)) return [{ ...event, atMs: 0, forMs: 0 }];
    return lasts(event) ? [restOf(event)] : [];
  });
  return { planned: repeated.slice(0, plannedCount).flat(), added: repeated.slice(plannedCount).flat() };
}
