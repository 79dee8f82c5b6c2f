import {
  check,
  checkLimit,
  type Document,
  formatDuration,
  InputError,
  problemAt,
  type Scenario,
} from '@faircell/model';
import type { z } from 'zod';
import type { TimedEvent } from './events.ts';
import { eventListSchema, eventSchema, eventsFileSchema } from './events-schema.ts';
import { problemFinder, type RefusedFiles } from './problems.ts';
import type { Timing } from './timing.ts';

/** A list of events, bare or under `events`. They are checked against the scenario and the `earlier` events. */
export function parseEvents(
  document: Document,
  scenario: Scenario,
  earlier: readonly TimedEvent[] = [],
  refused: RefusedFiles = 'all',
): TimedEvent[] {
  return readEvents(document, (events) => problemFinder(scenario, [...earlier, ...events], refused), earlier.length);
}

/** The events of a run that has taken place. They open as they were stored, even with a slip that is now refused. */
export function parseStoredEvents(document: Document, scenario: Scenario): TimedEvent[] {
  return readEvents(document, (events) => problemFinder(scenario, events, 'none'), 0);
}

function readEvents(
  document: Document,
  finderFor: (events: TimedEvent[]) => ReturnType<typeof problemFinder>,
  earlierCount: number,
): TimedEvent[] {
  const { value } = document;
  const wrapped = typeof value === 'object' && value !== null && !Array.isArray(value);
  if (wrapped && 'kind' in value) {
    throw new InputError(problemAt(document, [], 'must be a list of events: start each with "- "'));
  }
  const listed: unknown = wrapped ? (value as { events?: unknown }).events : value;
  if (Array.isArray(listed)) checkLimit('events', earlierCount + listed.length, document.locate([]));
  const written = wrapped ? check(eventsFileSchema, document).events : check(eventListSchema, document);
  const place = (index: number, key: string): PropertyKey[] => [...(wrapped ? ['events'] : []), index, key];
  for (const [index, raw] of (Array.isArray(listed) ? listed : []).entries()) {
    // Elsewhere an empty key counts as left out. Here that would widen a fault to every link, or to all time.
    const blank = Object.keys(raw).find(
      (key) => (raw[key] ?? '') === '' && /^(from|to|station|at|for|every|times|until|rate)$/i.test(key),
    );
    if (blank)
      throw new InputError(problemAt(document, place(index, blank), 'is empty: give it a value, or leave it out'));
  }
  const events = written.map(fromWritten);
  const problemOf = finderFor(events);
  for (const [index, event] of events.entries()) {
    const problem = problemOf(event);
    if (problem) throw new InputError(problemAt(document, place(index, problem.key), problem.cause));
  }
  return events;
}

function fromWritten(written: z.output<typeof eventSchema>): TimedEvent {
  const { at: atMs, for: forMs, every: everyMs, until: untilMs, ...rest } = written;
  const timing = {
    atMs,
    ...(forMs !== undefined && { forMs }),
    ...(everyMs !== undefined && { everyMs }),
    ...(untilMs !== undefined && { untilMs }),
  };
  if (rest.kind !== 'delay') return { ...rest, ...timing } as TimedEvent;
  const { delay, jitter, distribution = jitter ? 'uniform' : 'constant', ...others } = rest;
  const usualJitterMs = distribution === 'constant' ? 0 : distribution === 'normal' ? delay / 4 : delay;
  return { ...others, delayMs: delay, jitterMs: jitter ?? usualJitterMs, distribution, ...timing };
}

/** The timing of an event that `eventsDocument` has written. */
export function timingOf(written: object): Timing {
  return fromWritten(eventSchema.parse(written));
}

/** Events as plain data, in the file format. */
export function eventsDocument(events: readonly TimedEvent[]): { version: 1; events: object[] } {
  const written = (event: TimedEvent): object =>
    Object.fromEntries(
      Object.entries(event)
        .filter(([, value]) => value !== undefined)
        .map(([key, value]) => (key.endsWith('Ms') ? [key.slice(0, -2), formatDuration(value)] : [key, value])),
    );
  return { version: 1, events: events.map(written) };
}
