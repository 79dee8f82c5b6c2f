import { describeEvent, endMs, type TimedEvent } from '@faircell/faults';
import { roundedMs } from '@faircell/metrics';
import type { TimelineEntry } from '@faircell/model';

/** The starts and ends of events in the span after `fromMs`, up to and with `toMs`. */
export function entriesBetween(events: readonly TimedEvent[], fromMs: number, toMs: number): TimelineEntry[] {
  const isWithin = (atMs: number): boolean => atMs > fromMs && atMs <= toMs;
  const entries: TimelineEntry[] = [];
  for (const event of events) {
    if (event.forMs === 0) continue;
    if (isWithin(event.atMs)) entries.push(entryFor(event, 'start'));
    if (isWithin(endMs(event))) entries.push(entryFor(event, 'end'));
  }
  return entries.sort((a, b) => a.atMs - b.atMs);
}

export function entryFor(event: TimedEvent, phase: TimelineEntry['phase']): TimelineEntry {
  const atMs = phase === 'start' ? event.atMs : endMs(event);
  return { atMs, kind: event.kind, phase, description: describeEvent(event), recoveryMs: null };
}

/** The stations have been at rest on the optimum since `settledAtMs`. */
export function noteRecovery(timeline: readonly TimelineEntry[], settledAtMs: number): void {
  for (const entry of timeline) entry.recoveryMs ??= roundedMs(Math.max(0, settledAtMs - entry.atMs));
}
