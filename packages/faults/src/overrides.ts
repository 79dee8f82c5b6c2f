import type { TimedEvent } from './events.ts';

/** Events of one family set the same thing. */
const FAMILIES = new Map([
  ['burst-loss', 'loss'],
  ['join', 'leave'],
]);
const SETTERS = new Set(['loss', 'delay', 'duplicate', 'corrupt', 'rate-limit', 'slow', 'demand', 'cache', 'leave']);

function targetOf(event: TimedEvent): string | undefined {
  const family = FAMILIES.get(event.kind) ?? event.kind;
  const { from, to, station, region, file } = event as Record<string, unknown> & TimedEvent;
  return SETTERS.has(family) ? JSON.stringify([family, from, to, station, region, file]) : undefined;
}

/** Whether `later` lasts, and sets anew the very thing that `earlier` set: the same links, station or demand. */
export function overrides(later: TimedEvent, earlier: TimedEvent): boolean {
  if ((later.forMs ?? later.untilMs) !== undefined || earlier.atMs > later.atMs) return false;
  // A recurring event comes back after `later` has begun.
  if (earlier.everyMs !== undefined) return false;
  // A join that brings in a new station is also its only description.
  if (earlier.kind === 'join' && earlier.regions) return false;
  return targetOf(later) !== undefined && targetOf(later) === targetOf(earlier);
}
