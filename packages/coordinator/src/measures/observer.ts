import {
  type MeasuredWorld,
  Measures,
  type MeasuresMemory,
  optimumAt,
  stationError,
  type Tally,
} from '@faircell/metrics';
import type { StationResult } from '@faircell/model';
import type { Settings } from '@faircell/runs';
import type { Life, Report } from '@faircell/wire';
import { isPaused, type World } from '../world/world.ts';

export interface ObserverMemory {
  measures: MeasuresMemory;
  tallies: Tally[];
}

/** What the coordinator knows of the stations: their last reports, and how far they are from the optimum. */
export class Observer {
  /** The last report of each station, and the last counts of each process that there has been. */
  readonly reports: (Report | undefined)[] = [];
  readonly tallies = new Map<string, Tally>();
  private world!: World;
  private measuredWorld!: MeasuredWorld;
  private begunMeasures: Measures | undefined;
  /** Every station that is up has reported up to this time. */
  private reportedToMs = 0;
  private mostRounds = 0;

  constructor(
    private readonly settings: Settings,
    private readonly earlier?: ObserverMemory,
  ) {
    for (const tally of earlier?.tallies ?? []) this.tallies.set(`${tally.instance} ${tally.id}`, tally);
  }

  /** They begin when first needed, so that after a restart they begin in the world in which they left off. */
  get measures(): Measures {
    this.begunMeasures ??= new Measures(this.measuredWorld, this.settings.tolerance, this.earlier?.measures);
    return this.begunMeasures;
  }

  /** The moment that loads are compared at. Under moving demand, reports are a little behind the clock. */
  get presentMs(): number {
    return Math.max(this.reportedToMs, this.world.sinceMs);
  }

  /** Call it for every world, in time order. */
  see(world: World): void {
    const before: World | undefined = this.world;
    this.world = world;
    if (world.buckets === before?.buckets && world.down === before.down) return;
    const isPast = !this.begunMeasures && world.sinceMs <= (this.earlier?.measures.measuredToMs ?? 0);
    const measured = measuredPartOf(world);
    if (before && !isPast) {
      this.measures.addWorld(measured, world.sinceMs);
      for (const station of world.vanished) if (!before.vanished.has(station)) this.noteOutage(station, world.sinceMs);
    }
    this.measuredWorld = measured;
  }

  take(report: Report, station: number): void {
    const { id, instance, links, bytes, discarded, samples, life } = report;
    const last = this.reports[station];
    // A process that was killed and started again within seconds is never missed by the roll.
    const isReplaced = last?.life && last.instance !== instance && !this.wasWiped(station, last.life);
    if (life && isReplaced) this.noteOutage(station, life.startedAtMs);
    this.tallies.set(`${instance} ${id}`, { id, instance, links, bytes, discarded });
    this.reports[station] = { ...report, samples: [] };
    this.measures.addSamples(station, samples);
    this.mostRounds = Math.max(this.mostRounds, life?.round ?? 0);
  }

  /** No report of an earlier time is expected. */
  foldUpTo(timeMs: number): void {
    this.reportedToMs = Math.max(this.reportedToMs, timeMs);
    this.measures.measureUpTo(this.reportedToMs);
  }

  memory(): ObserverMemory {
    return { measures: this.measures.memory(), tallies: [...this.tallies.values()] };
  }

  /** Among the stations that are up. */
  optimalLoads(): readonly number[] {
    return optimumAt(this.measuredWorld, this.presentMs).loads;
  }

  loadError(): number {
    let worst = 0;
    this.optimalLoads().forEach((optimalLoad, station) => {
      worst = Math.max(worst, stationError(this.lifeOf(station)?.load ?? 0, optimalLoad));
    });
    return worst;
  }

  /** A station's last word, unless it is down or has been wiped since. */
  lifeOf(station: number): Life | undefined {
    const life = this.reports[station]?.life;
    return life && !this.wasWiped(station, life) && !this.world.down.has(station) ? life : undefined;
  }

  stateOf(station: number): StationResult['state'] {
    if (this.world.absent.has(station)) return 'absent';
    if (isPaused(this.world, station)) return 'paused';
    if (this.world.down.has(station)) return 'down';
    const life = this.lifeOf(station);
    return !life ? 'waiting' : life.settledAtMs === undefined ? 'working' : 'settled';
  }

  /** The highest round that any station has reached. */
  rounds(): number {
    return this.mostRounds;
  }

  steps(): number {
    let steps = 0;
    for (const report of this.reports) steps += report?.life?.round ?? 0;
    return steps;
  }

  residual(): number {
    let residual = 0;
    for (const station of this.world.stations.keys())
      residual = Math.max(residual, this.lifeOf(station)?.residual ?? 0);
    return residual;
  }

  /** Links between live stations on which the receiver has given up hearing anything. */
  silentLinks(): { from: string; to: string }[] {
    const { stations, indexOf, down } = this.world;
    return stations.flatMap(({ id: to }, station) =>
      (this.lifeOf(station)?.silent ?? [])
        .filter((from) => !down.has(indexOf.get(from)!))
        .map((from) => ({ from, to })),
    );
  }

  /** Whether an event has taken the station's state since this life began. */
  private wasWiped(station: number, { startedAtMs }: Life): boolean {
    return startedAtMs < (this.world.conditions.get(station)?.wipedAtMs ?? Number.NEGATIVE_INFINITY);
  }

  /** A station that went silent with no event to explain it counts as down from when it was last heard. */
  private noteOutage(station: number, toMs: number): void {
    const last = this.reports[station];
    if (last) this.measures.addOutage(station, Math.max(last.atMs, this.reportedToMs), toMs);
  }
}

function measuredPartOf(world: World): MeasuredWorld {
  const { stations, topologyRevisions, frameTimesMs, buckets, down, conditions } = world;
  const crashed = new Set([...down].filter((station) => conditions.get(station)?.state === 'crashed'));
  return { stations, topologyRevisions, frameTimesMs, buckets, down, crashed, scenario: () => world.scenario };
}
