import { type Condition, conditionAt, faultsOfStation, isStationFault, type TimedEvent } from '@faircell/faults';
import { Accuracy, type Tally, type Target, Trace } from '@faircell/metrics';
import { bucketsOf, type StationResult, type TraceRow } from '@faircell/model';
import type { Settings } from '@faircell/runs';
import { centralOptimum } from '@faircell/solver';
import { type Life, nextSampleAt, type Report, sampleAt } from '@faircell/wire';
import type { World } from '../world.ts';

/** What the coordinator knows of the stations: their reports, who is down, and how far the rest are from the optimum. */
export class Observer {
  readonly accuracy: Accuracy;
  readonly trace: Trace;
  /** The last report of each station, and the last counts of each process that there has been. */
  readonly reports = new Map<string, Report>();
  readonly tallies = new Map<string, Tally>();
  /** Stations that have stopped reporting, with no event to explain it. */
  readonly vanished = new Set<string>();
  /** Only for stations that have faults of their own. */
  conditions = new Map<string, Condition>();
  target: Target = { optimalLoads: [], down: new Set() };
  private world: World | undefined;
  /** Stations that have been down, and have not reported since. */
  private readonly awaitedBack = new Set<number>();
  private mostRounds = 0;

  constructor(
    private readonly settings: Settings,
    earlier?: { trace: TraceRow[]; tallies: Tally[] },
  ) {
    this.accuracy = new Accuracy(settings.tolerance);
    this.trace = new Trace(earlier?.trace);
    for (const tally of earlier?.tallies ?? []) this.tallies.set(`${tally.instance} ${tally.id}`, tally);
  }

  take(report: Report, station: number): void {
    const { id, instance, links, discarded, samples } = report;
    this.tallies.set(`${instance} ${id}`, { id, instance, links, discarded });
    this.reports.set(id, { ...report, samples: [] });
    for (let at = 0; at < samples.length; at = nextSampleAt(samples, at)) {
      const { round, timeMs, load } = sampleAt(samples, at);
      this.accuracy.record(station, load, round, timeMs);
      this.trace.add({ station, round, timeMs, load });
    }
    this.mostRounds = Math.max(this.mostRounds, report.life?.round ?? 0);
    if (!report.life) return;
    const { load, round } = report.life;
    // A station that is back from a pause may have no round to tell its load with.
    if (!this.target.down.has(station) && this.awaitedBack.delete(station))
      this.trace.add({ station, round, timeMs: report.atMs, load });
    this.accuracy.record(station, load, round, report.atMs);
  }

  /** Works out who is down, and the optimum without them. Returns when that may next change. */
  update(world: World, events: readonly TimedEvent[], nowMs: number): number {
    const faulted = new Set(events.filter(isStationFault).map(({ station }) => station));
    this.conditions = new Map([...faulted].map((id) => [id, conditionAt(faultsOfStation(events, id), nowMs)]));
    const down = new Set(this.vanished);
    let nextMs = Number.POSITIVE_INFINITY;
    for (const [id, { state, pausedAtMs }] of this.conditions) {
      // Through a short pause its neighbours wait for it, and it keeps its load.
      const givenUpAtMs = pausedAtMs + this.settings.deadAfterMs;
      if (state === 'crashed' || givenUpAtMs <= nowMs) down.add(id);
      else nextMs = Math.min(nextMs, givenUpAtMs);
    }
    const downIndices = new Set([...down].map((id) => world.indexOf.get(id)!));
    const same =
      downIndices.size === this.target.down.size && [...downIndices].every((index) => this.target.down.has(index));
    if (world === this.world && same) return nextMs;

    this.world = world;
    for (const station of downIndices) this.awaitedBack.add(station);
    const buckets = down.size > 0 ? bucketsOf(world.scenario, down) : world.buckets;
    this.target = { optimalLoads: centralOptimum(world.scenario.stations, buckets).loads, down: downIndices };
    this.accuracy.retarget(this.target, (index) => this.reports.get(world.slices[index]!.id)?.life?.round ?? 0, nowMs);
    this.trace.add({ timeMs: nowMs, target: this.target });
    return nextMs;
  }

  /** A station's last word, unless it is down or has been wiped since. */
  lifeOf(station: number): Life | undefined {
    const { id } = this.world!.slices[station]!;
    const life = this.reports.get(id)?.life;
    const wipedAtMs = this.conditions.get(id)?.wipedAtMs ?? Number.NEGATIVE_INFINITY;
    return life && life.startedAtMs >= wipedAtMs && !this.target.down.has(station) ? life : undefined;
  }

  isPaused(id: string): boolean {
    return Number.isFinite(this.conditions.get(id)?.pausedAtMs);
  }

  stateOf(station: number): StationResult['state'] {
    const { id } = this.world!.slices[station]!;
    if (this.world!.absent.has(id)) return 'absent';
    if (this.isPaused(id)) return 'paused';
    if (this.target.down.has(station)) return 'down';
    const life = this.lifeOf(station);
    return !life ? 'waiting' : life.settledAtMs === undefined ? 'working' : 'settled';
  }

  /** The highest round that any station has reached. */
  rounds(): number {
    return this.mostRounds;
  }

  steps(): number {
    let steps = 0;
    for (const { life } of this.reports.values()) steps += life?.round ?? 0;
    return steps;
  }

  residual(): number {
    let residual = 0;
    for (const station of this.world!.slices.keys()) residual = Math.max(residual, this.lifeOf(station)?.residual ?? 0);
    return residual;
  }

  /** Links between live stations on which the receiver has given up hearing anything. */
  silentLinks(): { from: string; to: string }[] {
    const { slices, indexOf } = this.world!;
    return slices.flatMap(({ id: to }, station) =>
      (this.lifeOf(station)?.silent ?? [])
        .filter((from) => !this.target.down.has(indexOf.get(from)!))
        .map((from) => ({ from, to })),
    );
  }
}
