/** Times are on the run's clock, which starts when all stations have their assignments. */
export interface Timing {
  atMs: number;
  /** How long each occurrence holds. Without it, the event lasts. */
  forMs?: number;
  /** The time from the start of one occurrence to the start of the next. Without it, there is only one. */
  everyMs?: number;
  /** How many occurrences there are. Without it or `untilMs`, a recurring event goes on until it is cleared. */
  times?: number;
  /** When a recurring event stops, even in the middle of an occurrence. */
  untilMs?: number;
}

const NEVER = Number.POSITIVE_INFINITY;

/** When the occurrence with this index begins. The first has the index 0. */
export function occurrenceStartMs({ atMs, everyMs = 0 }: Timing, index: number): number {
  return atMs + index * everyMs;
}

export function occurrenceEndMs(event: Timing, index: number): number {
  return Math.min(occurrenceStartMs(event, index) + (event.forMs ?? NEVER), event.untilMs ?? NEVER);
}

/** How many occurrences begin at or before `timeMs`, if nothing ends the recurrence. */
function startsUpTo(event: Timing, timeMs: number): number {
  if (timeMs < event.atMs) return 0;
  if (event.everyMs === undefined) return 1;
  // The division may be off in its last bit, so the start times themselves decide.
  const nearest = Math.round((timeMs - event.atMs) / event.everyMs);
  return occurrenceStartMs(event, nearest) <= timeMs ? nearest + 1 : nearest;
}

/** How many occurrences begin before `timeMs`, if nothing ends the recurrence. */
export function startsBefore(event: Timing, timeMs: number): number {
  const count = startsUpTo(event, timeMs);
  return count > 0 && occurrenceStartMs(event, count - 1) === timeMs ? count - 1 : count;
}

/** An event with no length was cleared before it began, and never occurs. */
export function occurrenceCount(event: Timing): number {
  if (event.forMs === 0) return 0;
  if (event.everyMs === undefined) return 1;
  return Math.min(event.times ?? NEVER, event.untilMs === undefined ? NEVER : startsBefore(event, event.untilMs));
}

/** Whether it recurs with neither `times` nor `untilMs` to end it. */
export function isEndless(event: Timing): boolean {
  return occurrenceCount(event) === NEVER;
}

export function occurrencesBegun(event: Timing, nowMs: number): number {
  return Math.min(startsUpTo(event, nowMs), occurrenceCount(event));
}

/** When the event last began, or −∞ if it has yet to. */
export function lastBeganMs(event: Timing, nowMs: number): number {
  const begun = occurrencesBegun(event, nowMs);
  return begun === 0 ? Number.NEGATIVE_INFINITY : occurrenceStartMs(event, begun - 1);
}

/** When its last occurrence is over. */
export function endMs(event: Timing): number {
  const count = occurrenceCount(event);
  return count === 0 ? event.atMs : occurrenceEndMs(event, count - 1);
}

export function isActive(event: Timing, nowMs: number): boolean {
  const begun = occurrencesBegun(event, nowMs);
  return begun > 0 && nowMs < occurrenceEndMs(event, begun - 1);
}

/** The first time after `nowMs` at which the event begins or ends, or ∞. */
export function ownNextBoundaryMs(event: Timing, nowMs: number): number {
  const begun = occurrencesBegun(event, nowMs);
  const nextStartMs = begun < occurrenceCount(event) ? occurrenceStartMs(event, begun) : NEVER;
  return isActive(event, nowMs) ? Math.min(nextStartMs, occurrenceEndMs(event, begun - 1)) : nextStartMs;
}

/** The first time after `nowMs` at which one of the events begins or ends, or ∞. */
export function nextBoundaryMs(events: readonly Timing[], nowMs: number): number {
  let nextMs = NEVER;
  for (const event of events) nextMs = Math.min(nextMs, ownNextBoundaryMs(event, nowMs));
  return nextMs;
}

/** Those that are active, in the order in which they last began. */
export function activeEvents<Event extends Timing>(events: readonly Event[], nowMs: number): Event[] {
  return events.filter((event) => isActive(event, nowMs)).sort((a, b) => lastBeganMs(a, nowMs) - lastBeganMs(b, nowMs));
}

/** The event as it is once it has been cleared: its past stays, and it has no future. */
export function cutShort<Event extends Timing>(event: Event, nowMs: number): Event {
  if (endMs(event) <= nowMs) return event;
  if (event.everyMs !== undefined) return { ...event, atMs: Math.min(event.atMs, nowMs), untilMs: nowMs };
  const atMs = Math.min(event.atMs, nowMs);
  return { ...event, atMs, forMs: nowMs - atMs };
}

/** What is left of an event, on a clock that starts at `nowMs`. An occurrence under way becomes an event of its own. */
export function fromNow<Event extends Timing>(event: Event, nowMs: number): Event[] {
  const { forMs, everyMs, times, untilMs, ...untimed } = event;
  const begun = occurrencesBegun(event, nowMs);
  const left: Timing[] = [];
  if (isActive(event, nowMs)) {
    const restMs = occurrenceEndMs(event, begun - 1) - nowMs;
    left.push(restMs === NEVER ? { atMs: 0 } : { atMs: 0, forMs: restMs });
  }
  if (begun < occurrenceCount(event)) {
    left.push({
      atMs: occurrenceStartMs(event, begun) - nowMs,
      ...(forMs !== undefined && { forMs }),
      ...(everyMs !== undefined && { everyMs }),
      ...(times !== undefined && { times: times - begun }),
      ...(untilMs !== undefined && { untilMs: untilMs - nowMs }),
    });
  }
  return left.map((timing) => ({ ...untimed, ...timing }) as Event);
}
