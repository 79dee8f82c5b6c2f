import { frameSpanAt, type Reached, type RunSeries, type TraceRow, type Tracking } from '@faircell/model';
import { type History, type LiveShares, SAMPLE_FIELD, type SampleRows } from '@faircell/wire';
import { Accuracy, type AccuracyMemory } from './accuracy.ts';
import { ClosestBaseline } from './closest-baseline.ts';
import { type LatestSamples, newsInHistory, noSamples, noteSample } from './latest-samples.ts';
import { LoadHistory, type LoadHistoryMemory, type Moment } from './load-history.ts';
import { SampleQueue } from './sample-queue.ts';
import { ServedLoads } from './served-loads.ts';
import { type Known, ShareHistory, type ShareHistoryMemory, type Span } from './share-history.ts';
import { capacitiesOf, type Shares, sharesAt } from './shares.ts';
import { Thinned, type ThinnedMemory } from './thinned.ts';
import { roundedMs, scattered } from './time.ts';
import { lastFrameMs, type MeasuredWorld } from './world.ts';
import { WorldQueue } from './world-queue.ts';
import { Yardstick } from './yardstick.ts';

/** All that has been measured, as plain data, for a coordinator that restarts. */
export interface MeasuresMemory {
  measuredToMs: number;
  changedAtMs: number;
  lacksPositions: boolean;
  unobservedMs: number;
  latest: LatestSamples;
  amounts: number[];
  accuracy: AccuracyMemory;
  trace: ThinnedMemory<TraceRow>;
  shares: ShareHistoryMemory;
  loads: LoadHistoryMemory;
}

const MOST_TRACE_ROWS = 4000;
/** Moving demand is measured in at least this many spans, however rarely the stations work. */
const LEAST_SPANS = 500;
const MICROSECOND_MS = 0.001;

/**
 * Replays a run in time order, from the stations' samples and the worlds that they were in, and measures it.
 *
 * It cuts time into spans: at every change of the world, at every frame, and where each round starts and ends. A span
 * in which nothing moves is measured exactly. Any other is measured at two instants, mirrored about its middle at a
 * scattered distance. That is exact for a steady drift, and favours no part of a round.
 */
export class Measures {
  /** Nothing before this time is measured again. A sample that comes later still counts, from here on. */
  private measuredToMs: number;
  /** Nothing has happened between `measuredToMs` and this. */
  private reportedToMs = 0;
  private changedAtMs: number;
  private readonly samples: SampleQueue;
  private readonly worlds: WorldQueue;
  private readonly latest: LatestSamples;
  private readonly served: ServedLoads;
  private readonly closest = new ClosestBaseline();
  private yardstick: Yardstick;
  private capacities: Float64Array;
  /** In some earlier world, the positions could not tell which station is the closest. */
  private lacksPositions: boolean;
  private unobservedMs: number;
  private readonly accuracy: Accuracy;
  private readonly trace: Thinned<TraceRow>;
  private readonly shares: ShareHistory;
  private readonly loads: LoadHistory;
  private lastTraceRow: TraceRow | undefined;
  private changedSinceMoment = true;
  private spanCount = 0;
  /** After a restart, the stations that have yet to send their history again. */
  private readonly awaited: Set<number>;

  /** `world` is that at time 0, or at the memory's `measuredToMs`. */
  constructor(world: MeasuredWorld, tolerance: number, memory?: MeasuresMemory) {
    const stationCount = world.stations.length;
    this.measuredToMs = memory?.measuredToMs ?? 0;
    this.changedAtMs = memory?.changedAtMs ?? 0;
    this.lacksPositions = memory?.lacksPositions ?? false;
    this.unobservedMs = memory?.unobservedMs ?? 0;
    this.samples = new SampleQueue(stationCount);
    this.worlds = new WorldQueue(world);
    this.latest = structuredClone(memory?.latest) ?? noSamples(stationCount);
    this.awaited = new Set(memory && world.stations.keys());
    this.served = new ServedLoads(world);
    if (memory?.amounts.length === this.served.amounts.length) this.served.amounts.set(memory.amounts);
    this.yardstick = new Yardstick(world, this.served.holdings, this.closest);
    this.capacities = capacitiesOf(world.stations);
    this.accuracy = new Accuracy(stationCount, tolerance, memory?.accuracy);
    this.trace = new Thinned(MOST_TRACE_ROWS, memory?.trace);
    this.shares = new ShareHistory(lastFrameMs(world) || Number.POSITIVE_INFINITY, memory?.shares);
    this.loads = new LoadHistory(stationCount, lastFrameMs(world), memory?.loads);
    this.loads.skipTo(this.measuredToMs);
  }

  addWorld(world: MeasuredWorld, fromMs: number): void {
    this.worlds.add(world, fromMs);
  }

  /** The station turns out to have been down in this time, though no event said so. */
  addOutage(station: number, fromMs: number, toMs: number): void {
    if (toMs > Math.max(fromMs, this.measuredToMs)) this.worlds.addOutage(station, fromMs, toMs);
  }

  addSamples(station: number, rows: SampleRows): void {
    if (rows.length > 0 && this.awaited.delete(station)) {
      const { news, missedMs } = newsInHistory(this.latest, station, rows);
      this.unobservedMs = Math.max(this.unobservedMs, missedMs);
      this.samples.add(station, news);
    } else this.samples.add(station, rows);
  }

  /** Call it once no sample or world of an earlier time is expected. */
  measureUpTo(untilMs: number): void {
    const { samples, worlds } = this;
    this.reportedToMs = Math.max(this.reportedToMs, untilMs);
    for (;;) {
      const nextMs = Math.min(worlds.nextMs, samples.earliestMs, this.nextCutMs());
      if (nextMs > untilMs) return;
      this.measureSpan(nextMs, false);
      if (worlds.nextMs <= this.measuredToMs) this.enter(worlds.release(this.measuredToMs));
      else if (samples.earliestMs <= this.measuredToMs) this.measureRound(untilMs);
      else this.addTraceRow(false);
    }
  }

  live(): LiveShares {
    return this.shares.live(this.openSpan(this.knownToMs()), this.known());
  }

  reached(): Reached[] {
    return this.accuracy.reached();
  }

  tracking(endMs: number): Tracking {
    const tracking = this.shares.tracking(this.openSpan(endMs), this.known());
    return this.unobservedMs > 0 ? { ...tracking, unobservedMs: roundedMs(this.unobservedMs) } : tracking;
  }

  history(endMs = this.knownToMs()): History {
    const { items } = this.trace;
    const { lastTraceRow } = this;
    return {
      trace: lastTraceRow && lastTraceRow !== items.at(-1) ? [...items, lastTraceRow] : [...items],
      tracking: this.shares.rows(this.openSpan(endMs), this.known()),
    };
  }

  series(endMs: number): RunSeries {
    const ids = this.yardstick.world.stations.map(({ id }) => id);
    const last = this.momentAt(Math.max(endMs, this.measuredToMs));
    return { ...this.history(endMs), loads: this.loads.rows(ids, last) };
  }

  memory(): MeasuresMemory {
    const { measuredToMs, changedAtMs, lacksPositions, unobservedMs } = this;
    return {
      measuredToMs,
      changedAtMs,
      lacksPositions,
      unobservedMs,
      latest: structuredClone(this.latest),
      amounts: [...this.served.amounts],
      accuracy: this.accuracy.memory(),
      trace: this.trace.memory(),
      shares: this.shares.memory(),
      loads: this.loads.memory(),
    };
  }

  /** Where moving demand ends the present span. */
  private nextCutMs(): number {
    const { world } = this.yardstick;
    if (!this.yardstick.isMovingAt(this.measuredToMs)) return Number.POSITIVE_INFINITY;
    const frameMs = world.frameTimesMs[frameSpanAt(world.frameTimesMs, this.measuredToMs).before + 1]!;
    return Math.min(frameMs, this.measuredToMs + lastFrameMs(world) / LEAST_SPANS);
  }

  private enter(world: MeasuredWorld): void {
    const timeMs = this.measuredToMs;
    if (world === this.yardstick.world) return;
    const before = timeMs > 0 && this.loads.atChanges.wantsNext() && this.momentAt(timeMs - MICROSECOND_MS);
    this.lacksPositions ||= !this.hasPositions();
    this.served.enter(world);
    for (const station of world.crashed) this.latest.loads[station] = 0;
    if (world.stations !== this.yardstick.world.stations) this.capacities = capacitiesOf(world.stations);
    this.yardstick = new Yardstick(world, this.served.holdings, this.closest);
    this.changedAtMs = timeMs;
    this.changedSinceMoment = true;
    if (before) this.loads.atChanges.add([before, this.momentAt(timeMs)]);
    // The error jumps when the optimum does, and not only once a station has noticed.
    if (timeMs > 0) this.addTraceRow(true);
  }

  private measureRound(untilMs: number): void {
    const endMs = this.samples.endOfRoundMs(Math.min(untilMs, this.worlds.nextMs, this.nextCutMs()));
    this.samples.release(this.measuredToMs, this.takeSample);
    this.measureSpan(endMs, this.samples.earliestMs < endMs);
    this.samples.release(this.measuredToMs, this.takeSample);
    this.addTraceRow(false);
  }

  private measureSpan(toMs: number, hasSamples: boolean): void {
    const fromMs = this.measuredToMs;
    if (toMs <= fromMs) return;
    const isMoving = this.yardstick.isMovingAt(fromMs);
    if (hasSamples || isMoving) {
      const insetMs = ((toMs - fromMs) / 2) * scattered(++this.spanCount);
      const middleMs = (fromMs + toMs) / 2;
      this.shares.add({ fromMs, toMs: middleMs, shares: this.visit(fromMs + insetMs) });
      this.shares.add({ fromMs: middleMs, toMs, shares: this.visit(toMs - insetMs) });
    } else this.shares.add({ fromMs, toMs, shares: this.sharesAt(fromMs) });
    this.takeMomentsBefore(toMs);
    this.measuredToMs = toMs;
  }

  /** Moves on to an instant within a span, and measures there. */
  private visit(timeMs: number): Shares {
    this.takeMomentsBefore(timeMs);
    this.samples.release(timeMs, this.takeSample);
    // A level is not kept if the optimum drifts out of it between two rounds.
    if (this.yardstick.isMovingAt(timeMs)) this.judge(timeMs);
    return this.sharesAt(timeMs);
  }

  private takeMomentsBefore(timeMs: number): void {
    const { loads } = this;
    while (loads.dueMs < timeMs) {
      this.samples.release(loads.dueMs, this.takeSample);
      // A testbed may rest for days, which must not thin out the moments in which something happened.
      if (this.changedSinceMoment) {
        this.changedSinceMoment = this.yardstick.isMovingAt(loads.dueMs);
        loads.add(this.momentAt(loads.dueMs));
      } else loads.skipTo(Math.min(timeMs, this.samples.earliestMs));
    }
  }

  private readonly takeSample = (station: number, rows: SampleRows, at: number): void => {
    noteSample(this.latest, station, rows, at);
    this.served.record(station, rows[at + SAMPLE_FIELD.topologyRevision]!, rows, at + SAMPLE_FIELD.amounts);
    this.changedSinceMoment = true;
  };

  private addTraceRow(always: boolean): void {
    const timeMs = this.measuredToMs;
    const { highestRound: round, totalSent: messages, totalBytes: bytes } = this.latest;
    this.lastTraceRow = { timeMs: roundedMs(timeMs), round, loadError: this.judge(timeMs), messages, bytes };
    if (always || this.trace.wantsNext()) this.trace.add(this.lastTraceRow);
  }

  /** The load error, against the optimum of that moment. */
  private judge(timeMs: number): number {
    const { world } = this.yardstick;
    const optimalSinceMs = Math.max(this.changedAtMs, Math.min(timeMs, lastFrameMs(world)));
    return this.accuracy.judge(this.latest, world.down, this.yardstick.at(timeMs).optimalLoads, optimalSinceMs);
  }

  private servedAt(timeMs: number): Float64Array {
    return this.served.under(this.yardstick.at(timeMs).demand, !this.yardstick.isMovingAt(timeMs));
  }

  private sharesAt(timeMs: number): Shares {
    return sharesAt(this.servedAt(timeMs), this.yardstick.at(timeMs), this.capacities);
  }

  private momentAt(timeMs: number): Moment {
    const { down } = this.yardstick.world;
    return {
      timeMs: roundedMs(timeMs),
      loads: this.latest.loads.map((load, station) => (down.has(station) ? 0 : load)),
      // Loads that are updated by differences can end a rounding error below 0.
      servedLoads: Array.from(this.servedAt(timeMs), (load) => Math.max(0, load)),
      optimalLoads: Array.from(this.yardstick.at(timeMs).optimalLoads),
    };
  }

  /** While demand is still, the last shares hold for as long as nothing is reported. */
  private knownToMs(): number {
    return this.yardstick.isMovingAt(this.measuredToMs) ? this.measuredToMs : this.reportedToMs;
  }

  private openSpan(endMs: number): Span {
    const fromMs = this.measuredToMs;
    return { fromMs, toMs: Math.max(endMs, fromMs), shares: this.sharesAt(fromMs) };
  }

  private known(): Known {
    return {
      capacities: this.capacities.some(Number.isFinite),
      positions: !this.lacksPositions && this.hasPositions(),
    };
  }

  private hasPositions(): boolean {
    return this.yardstick.at(this.measuredToMs).closestLoads.length > 0;
  }
}
