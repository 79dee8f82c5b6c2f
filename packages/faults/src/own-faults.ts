import { Agenda } from './agenda.ts';
import { type Condition, conditionAt, faultsOfStation } from './condition.ts';
import type { StationFault, TimedEvent } from './events.ts';
import { isActive } from './timing.ts';

/** The faults on one station itself, followed through time, so that no step looks at all of them. */
export class OwnFaults {
  /** Most stations of a large network have no faults, and spare the memory. */
  private readonly agenda: Agenda<StationFault> | undefined;
  /** Those that have begun and still bear on the station's condition, in the order in which they last began. */
  private bearing: StationFault[] = [];

  constructor(id: string, events: readonly TimedEvent[]) {
    const faults = faultsOfStation(events, id);
    this.agenda = faults.length > 0 ? new Agenda(faults) : undefined;
  }

  /** Lets time pass, and gives the station's condition then. */
  advance(nowMs: number): Condition {
    if (!this.agenda) return conditionAt([], nowMs);
    for (const { event, phase, atMs } of this.agenda.advance(nowMs)) {
      if (phase === 'start') this.bearing = [...this.bearing.filter((fault) => fault !== event), event];
      this.forgetThePast(atMs);
    }
    const condition = conditionAt(this.bearing, nowMs);
    return { ...condition, untilMs: Math.min(condition.untilMs, this.agenda.nextMs) };
  }

  /** Of the faults that are over, only the last crash and the last restart have left a mark. */
  private forgetThePast(nowMs: number): void {
    const marks = ['crash', 'restart'].map((kind) => this.bearing.findLast((fault) => fault.kind === kind));
    this.bearing = this.bearing.filter(
      (fault) => marks.includes(fault) || (fault.kind !== 'restart' && isActive(fault, nowMs)),
    );
  }
}
