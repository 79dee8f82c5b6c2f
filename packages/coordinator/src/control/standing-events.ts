import {
  conditionAt,
  endMs,
  faultsOfStation,
  fromNow,
  isActive,
  isStationFault,
  occurrenceCount,
  occurrencesBegun,
  overrides,
  type TimedEvent,
} from '@faircell/faults';

/** Where an attempt's events came from. */
export interface Plan {
  /** This many came with the launch, and the others from later requests. */
  plannedCount: number;
  /** The indices of those that were cleared. */
  cleared: readonly number[];
}

/** Whether one of `events` is in force, or has yet to begin for the first time or again. */
export function stands(event: TimedEvent, events: readonly TimedEvent[], nowMs: number): boolean {
  if (event.atMs > nowMs || occurrencesBegun(event, nowMs) < occurrenceCount(event)) return true;
  if (endMs(event) <= nowMs) return false;
  if (!isStationFault(event) || event.kind === 'slow') return true;
  const restarts = faultsOfStation(events, event.station).filter(({ kind }) => kind === 'restart');
  return conditionAt([event, ...restarts], nowMs).state !== 'running';
}

/** For the next attempt: the planned events once more, and what is left of those that were added later. */
export function eventsToRepeat(
  events: readonly TimedEvent[],
  { plannedCount, cleared }: Plan,
  nowMs: number,
): { planned: TimedEvent[]; added: TimedEvent[] } {
  const addedInForce = [...events.entries()]
    .slice(plannedCount)
    .filter(([, event]) => isActive(event, nowMs) && stands(event, events, nowMs));

  const repeated = events.map((event, index): TimedEvent[] => {
    if (addedInForce.some(([laterIndex, later]) => laterIndex > index && overrides(later, event))) return [];
    if (index < plannedCount && !cleared.includes(index)) {
      // Of two events on one thing, the one that began last holds. A planned one must stay under a passing one.
      const covered = addedInForce.some(([, later]) => overrides({ ...later, forMs: undefined }, event));
      return [covered && event.forMs === undefined ? { ...event, atMs: 0 } : event];
    }
    if (stands(event, events, nowMs)) return whatIsLeftOf(event, nowMs);
    // Other events may name a station that a join brought in, so it stays known, though absent.
    return event.kind === 'join' && event.regions ? [{ ...event, atMs: 0, forMs: 0 }] : [];
  });
  return { planned: repeated.slice(0, plannedCount).flat(), added: repeated.slice(plannedCount).flat() };
}

function whatIsLeftOf(event: TimedEvent, nowMs: number): TimedEvent[] {
  // A restart takes no time, so nothing is left of one that has happened.
  return fromNow(event, nowMs).filter(({ kind, atMs }) => kind !== 'restart' || atMs > 0);
}
