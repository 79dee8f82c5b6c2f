import { type Boundary, conditionAt, isActive, lastBeganMs, type StationFault } from '@faircell/faults';
import type { Outage, StationCondition } from './world.ts';

/** Follows the faults on stations, and who is down by them or has vanished. */
export class OutageKeeper {
  outage: Outage = { down: new Set(), vanished: new Set(), conditions: new Map() };
  /** When the neighbours of a paused station next give it up, or ∞. */
  nextMs = Number.POSITIVE_INFINITY;
  /** For each station, the faults that have begun and still bear on its condition. */
  private faults = new Map<number, StationFault[]>();

  constructor(private readonly deadAfterMs: number) {}

  /** Forgets all that it knew of faults, and goes on from these. */
  replan(faults: readonly StationFault[], indexOf: ReadonlyMap<string, number>, nowMs: number): void {
    this.faults = new Map();
    for (const fault of faults) if (Number.isFinite(lastBeganMs(fault, nowMs))) this.note(fault, indexOf, nowMs);
    this.refresh(new Map(), this.faults.keys(), nowMs);
  }

  /** The boundaries are those at `nowMs`. */
  pass(boundaries: readonly Boundary<StationFault>[], indexOf: ReadonlyMap<string, number>, nowMs: number): void {
    if (boundaries.length === 0 && nowMs < this.nextMs) return;
    const touched = boundaries.map(({ event }) => this.note(event, indexOf, nowMs));
    this.refresh(new Map(this.outage.conditions), touched, nowMs);
  }

  setVanished(vanished: ReadonlySet<number>, nowMs: number): void {
    this.outage = { ...this.outage, vanished };
    this.refresh(new Map(this.outage.conditions), [], nowMs);
  }

  private note(fault: StationFault, indexOf: ReadonlyMap<string, number>, nowMs: number): number {
    const station = indexOf.get(fault.station)!;
    const faults = [...new Set(this.faults.get(station)).add(fault)];
    faults.sort((a, b) => lastBeganMs(a, nowMs) - lastBeganMs(b, nowMs));
    // Of the faults that are over, only the last crash and the last restart have left a mark.
    const marks = ['crash', 'restart'].map((kind) => faults.findLast((other) => other.kind === kind));
    const matters = (other: StationFault): boolean =>
      marks.includes(other) || (other.kind !== 'restart' && isActive(other, nowMs));
    this.faults.set(station, faults.filter(matters));
    return station;
  }

  private refresh(conditions: Map<number, StationCondition>, touched: Iterable<number>, nowMs: number): void {
    for (const station of touched) conditions.set(station, conditionAt(this.faults.get(station)!, nowMs));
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
