import { type Boundary, describeEvent, isScenarioChange, isStationFault, type TimedEvent } from '@faircell/faults';
import { roundedMs } from '@faircell/metrics';
import type { TimelineEntry } from '@faircell/model';

/** What has happened to the network, in the order of time, and how long the stations took to recover from each. */
export class Timeline {
  /** The entries before this one have their `recoveryMs`. */
  private recovered = 0;

  constructor(readonly entries: TimelineEntry[] = []) {}

  noteEvent({ atMs, phase, event }: Boundary<TimedEvent>): void {
    const onStation = (isStationFault(event) || isScenarioChange(event)) && event.kind !== 'demand';
    const where = onStation ? { station: event.station } : {};
    this.entries.push({ atMs, kind: event.kind, phase, ...where, description: describeEvent(event), recoveryMs: null });
  }

  /** A station has stopped reporting, or started again, with no event to explain it. */
  noteUnexplained(kind: 'down' | 'up', station: string, atMs: number): void {
    const description = `${station} ${kind === 'down' ? 'stopped reporting' : 'reports again'}`;
    this.entries.push({ atMs, kind, phase: 'start', station, description, recoveryMs: null });
  }

  /** The stations have been at rest on the optimum since `settledAtMs`. */
  noteRecovery(settledAtMs: number): void {
    for (const entry of this.entries.slice(this.recovered))
      entry.recoveryMs ??= roundedMs(Math.max(0, settledAtMs - entry.atMs));
    this.recovered = this.entries.length;
  }
}
