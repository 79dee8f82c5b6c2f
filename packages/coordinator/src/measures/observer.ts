import { Accuracy, type Tally, type Target, Trace } from '@faircell/metrics';
import type { StationResult, TraceRow } from '@faircell/model';
import type { Settings } from '@faircell/runs';
import { centralOptimum } from '@faircell/solver';
import { type Life, nextSampleAt, type Report, sampleAt } from '@faircell/wire';
import { isPaused, type World } from '../world/world.ts';

export interface ObserverMemory {
  trace: TraceRow[];
  tallies: Tally[];
}

/** What the coordinator knows of the stations: their reports, who is down, and how far the rest are from the optimum. */
export class Observer {
  readonly accuracy: Accuracy;
  readonly trace: Trace;
  /** The last report of each station, and the last counts of each process that there has been. */
  readonly reports = new Map<string, Report>();
  readonly tallies = new Map<string, Tally>();
  target: Target = { optimalLoads: [], down: new Set() };
  private world: World | undefined;
  /** Stations that have been down, and have not reported since. */
  private readonly awaitedBack = new Set<number>();
  private mostRounds = 0;

  constructor(settings: Settings, earlier?: ObserverMemory) {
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

  memory(): ObserverMemory {
    return { trace: this.trace.rows, tallies: [...this.tallies.values()] };
  }

  /** Works out the optimum without the stations that are down. */
  see(world: World): void {
    const before = this.world;
    const { down, sinceMs, stations, buckets } = world;
    this.world = world;
    if (buckets === before?.buckets && down === before.down) return;
    for (const station of down) this.awaitedBack.add(station);
    const served = buckets
      .map((bucket) => ({
        ...bucket,
        holders: bucket.holders.filter((holder) => !down.has(holder)),
        demand: bucket.demands.at(-1)!,
      }))
      .filter(({ holders }) => holders.length > 0);
    this.target = { optimalLoads: centralOptimum(stations, served).loads, down };
    this.accuracy.retarget(this.target, (index) => this.reports.get(stations[index]!.id)?.life?.round ?? 0, sinceMs);
    this.trace.add({ timeMs: sinceMs, target: this.target });
  }

  /** No report of an earlier time is expected. */
  foldUpTo(timeMs: number): void {
    this.trace.foldUpTo(timeMs);
  }

  loadError(): number {
    return this.accuracy.loadError();
  }

  /** A station's last word, unless it is down or has been wiped since. */
  lifeOf(station: number): Life | undefined {
    const { stations, conditions, down } = this.world!;
    const life = this.reports.get(stations[station]!.id)?.life;
    const wipedAtMs = conditions.get(station)?.wipedAtMs ?? Number.NEGATIVE_INFINITY;
    return life && life.startedAtMs >= wipedAtMs && !down.has(station) ? life : undefined;
  }

  stateOf(station: number): StationResult['state'] {
    if (this.world!.absent.has(station)) return 'absent';
    if (isPaused(this.world!, station)) return 'paused';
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
    for (const station of this.world!.stations.keys())
      residual = Math.max(residual, this.lifeOf(station)?.residual ?? 0);
    return residual;
  }

  /** Links between live stations on which the receiver has given up hearing anything. */
  silentLinks(): { from: string; to: string }[] {
    const { stations, indexOf } = this.world!;
    return stations.flatMap(({ id: to }, station) =>
      (this.lifeOf(station)?.silent ?? [])
        .filter((from) => !this.target.down.has(indexOf.get(from)!))
        .map((from) => ({ from, to })),
    );
  }
}
