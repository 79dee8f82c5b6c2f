import TinyQueue from 'tinyqueue';
import { activeEvents, isActive, ownNextBoundaryMs, type Timing } from './timing.ts';

/** The start or the end of one occurrence of an event. */
export interface Boundary<Event> {
  atMs: number;
  phase: 'start' | 'end';
  event: Event;
}

interface Appointment<Event> {
  atMs: number;
  /** Events that fall on the same moment keep the order in which they were given. */
  rank: number;
  event: Event;
}

/**
 * Steps through the starts and ends of events in the order of time, so that no step looks at all of them. It holds one
 * appointment for each event, however often that recurs. Make a new agenda when an event's timing has changed.
 */
export class Agenda<Event extends Timing> {
  private readonly active: Set<Event>;
  private readonly appointments = new TinyQueue<Appointment<Event>>([], (a, b) => a.atMs - b.atMs || a.rank - b.rank);
  private count = 0;

  /** Whatever happened up to and with `afterMs` is in `inForce`, and `advance` does not give it. */
  constructor(events: readonly Event[], afterMs = Number.NEGATIVE_INFINITY) {
    this.active = new Set(activeEvents(events, afterMs));
    for (const event of events) this.book(event, this.count++, afterMs);
  }

  /** The events that hold, in the order in which they last began. */
  get inForce(): ReadonlySet<Event> {
    return this.active;
  }

  /** When `advance` next has something to give, or ∞. */
  get nextMs(): number {
    return this.appointments.peek()?.atMs ?? Number.POSITIVE_INFINITY;
  }

  /** `advance` gives all of its starts and ends, even those that are already due. */
  add(event: Event): void {
    this.book(event, this.count++, Number.NEGATIVE_INFINITY);
  }

  /** The starts and ends that have come due since the last call. */
  advance(nowMs: number): Boundary<Event>[] {
    const due: Boundary<Event>[] = [];
    while (this.appointments.length > 0 && this.nextMs <= nowMs) {
      const { atMs, rank, event } = this.appointments.pop()!;
      const phase = isActive(event, atMs) ? 'start' : 'end';
      this.active.delete(event);
      if (phase === 'start') this.active.add(event);
      due.push({ atMs, phase, event });
      this.book(event, rank, atMs);
    }
    return due;
  }

  private book(event: Event, rank: number, afterMs: number): void {
    const atMs = ownNextBoundaryMs(event, afterMs);
    if (atMs < Number.POSITIVE_INFINITY) this.appointments.push({ atMs, rank, event });
  }
}
