import { checkLimit, formatDuration, InputError } from '@faircell/model';
import { describeEvent } from './describe.ts';
import type { TimedEvent } from './events.ts';
import { isEndless, occurrenceCount, startsBefore } from './timing.ts';

/** The events, where each that has `every` and no end recurs up to `endMs`: the end of the run, if that is known. */
export function recurringUpTo(events: readonly TimedEvent[], endMs: number | undefined): TimedEvent[] {
  const bounded = events.map((event) => {
    if (!isEndless(event)) return event;
    if (endMs !== undefined) return { ...event, times: Math.max(1, startsBefore(event, endMs)) };
    throw new InputError(
      `"${describeEvent(event)}" recurs every ${formatDuration(event.everyMs!)}, so a run with no frames would never end: give the event "times", or the run a --timeout`,
    );
  });
  const total = bounded.reduce((sum, event) => sum + occurrenceCount(event), 0);
  checkLimit('occurrences', total, 'the events', 'lower "times", or lengthen "every"');
  return bounded;
}
