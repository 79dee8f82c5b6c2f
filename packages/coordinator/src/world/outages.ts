import { type Boundary, OwnFaults, type StationFault } from '@faircell/faults';
import type { Outage, StationCondition } from './world.ts';

/** Follows the faults on stations, and who is down by them or has vanished. */
export class OutageKeeper {
  outage: Outage = { down: new Set(), vanished: new Set(), conditions: new Map() };
  /** When the neighbours of a paused station next give it up, or ∞. */
  nextMs = Number.POSITIVE_INFINITY;
  private faults = new Map<number, OwnFaults>();

  constructor(private readonly deadAfterMs: number) {}

  /** Forgets all that it knew of faults, and goes on from these. */
  replan(faults: readonly StationFault[], indexOf: ReadonlyMap<string, number>, nowMs: number): void {
    const byStation = new Map<string, StationFault[]>();
    for (const fault of faults) if (!byStation.get(fault.station)?.push(fault)) byStation.set(fault.station, [fault]);
    this.faults = new Map(Array.from(byStation, ([id, own]) => [indexOf.get(id)!, new OwnFaults(id, own)]));
    this.refresh(new Map(), this.faults.keys(), nowMs);
  }

  /** The boundaries are those at `nowMs`. */
  pass(boundaries: readonly Boundary<StationFault>[], indexOf: ReadonlyMap<string, number>, nowMs: number): void {
    if (boundaries.length === 0 && nowMs < this.nextMs) return;
    const touched = boundaries.map(({ event }) => indexOf.get(event.station)!);
    this.refresh(new Map(this.outage.conditions), touched, nowMs);
  }

  setVanished(vanished: ReadonlySet<number>, nowMs: number): void {
    this.outage = { ...this.outage, vanished };
    this.refresh(new Map(this.outage.conditions), [], nowMs);
  }

  private refresh(conditions: Map<number, StationCondition>, touched: Iterable<number>, nowMs: number): void {
    for (const station of touched) conditions.set(station, this.faults.get(station)!.advance(nowMs));
    const { vanished, down: wasDown } = this.outage;
    const down = new Set(vanished);
    this.nextMs = Number.POSITIVE_INFINITY;
    for (const [station, { state, pausedAtMs }] of conditions) {
      // Through a short pause its neighbours wait for it, and it keeps its load.
      const givenUpAtMs = pausedAtMs + this.deadAfterMs;
      if (state === 'crashed' || givenUpAtMs <= nowMs) down.add(station);
      else this.nextMs = Math.min(this.nextMs, givenUpAtMs);
    }
    const same = down.size === wasDown.size && [...down].every((station) => wasDown.has(station));
    this.outage = { down: same ? wasDown : down, vanished, conditions };
  }
}
