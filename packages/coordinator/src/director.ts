import { endMs, isActive, isScenarioChange, nextBoundaryMs, type TimedEvent } from '@faircell/faults';
import type { Tally } from '@faircell/metrics';
import type { Result, Scenario, TimelineEntry, TraceRow } from '@faircell/model';
import type { Experiment } from '@faircell/runs';
import { digest, isPlugIn } from '@faircell/runs';
import type { Assignment, Report } from '@faircell/wire';
import { assignmentsOf } from './assignments.ts';
import { Observer } from './measures/observer.ts';
import { Progress } from './progress.ts';
import { type Settlement, settlementOf } from './settlement.ts';
import { entriesBetween, entryFor, noteRecovery } from './timeline.ts';
import { type World, worldAt } from './world.ts';

/** What a director needs in order to go on after its process has been restarted. */
export interface Memory {
  atMs: number;
  timeline: TimelineEntry[];
  trace: TraceRow[];
  tallies: Tally[];
}

/** Reports that were on their way get this long to show that a wrong rest was only a passing one. */
const WRONG_LOADS_GRACE_MS = 3000;
/** How late a report may come and still take its right place in the trace. */
const TRACE_LAG_MS = 3000;

/**
 * The coordinator without its I/O or clock: it turns the scenario and its events into assignments, and reports into a
 * verdict. It takes no part in the rounds, and the optimum that it measures against never reaches an assignment.
 */
export class Director {
  readonly observer: Observer;
  readonly timeline: TimelineEntry[];
  world!: World;
  /** Changes when the world does. */
  worldDigest = '';
  assignments: Assignment[] = [];
  /** As of the last `judge`. */
  settlement: Settlement | undefined;
  /** When `advance` next has something to do. */
  nextChangeMs = 0;
  private readonly progress = new Progress();
  private advancedToMs: number;
  private changedAtMs = 0;
  private wrongSinceMs: number | undefined;

  constructor(
    readonly experiment: Experiment,
    private readonly options: { attempt: number; signalled: boolean },
    memory?: Memory,
  ) {
    this.observer = new Observer(experiment.settings, memory);
    this.timeline = memory?.timeline ?? [];
    this.advancedToMs = memory?.atMs ?? Number.NEGATIVE_INFINITY;
    this.refresh(memory?.atMs ?? 0);
  }

  memory(): Memory {
    const { trace, tallies } = this.observer;
    return { atMs: this.advancedToMs, timeline: this.timeline, trace: trace.rows, tallies: [...tallies.values()] };
  }

  /** Lets events begin and end. Tells whether any did, so that assignments may have changed. */
  advance(nowMs: number): boolean {
    if (nowMs < this.nextChangeMs) return false;
    this.refresh(nowMs, false);
    return true;
  }

  /** The events must not have begun before now. */
  add(events: readonly TimedEvent[], nowMs: number): void {
    this.refresh(nowMs);
    this.experiment.events.push(...events);
    for (const event of events) if (isActive(event, nowMs)) this.timeline.push(entryFor(event, 'start'));
    this.refresh(nowMs);
  }

  /** Ends these events now. Those that have yet to begin never do. */
  clear(events: readonly TimedEvent[], nowMs: number): void {
    this.refresh(nowMs);
    for (const event of events) {
      if (endMs(event) <= nowMs) continue;
      const begun = event.atMs <= nowMs;
      event.atMs = Math.min(event.atMs, nowMs);
      event.forMs = nowMs - event.atMs;
      if (begun) this.timeline.push(entryFor(event, 'end'));
    }
    this.refresh(nowMs);
  }

  setPace(paceMs: number, nowMs: number): void {
    this.experiment.settings.paceMs = paceMs;
    this.refresh(nowMs);
  }

  take(report: Report, nowMs: number): void {
    const station = this.world.indexOf.get(report.id);
    if (station === undefined) return;
    this.observer.take(report, station);
    this.setVanished(report.id, false, nowMs);
  }

  /** A station has stopped reporting, or started again, with no event to explain it. */
  setVanished(id: string, vanished: boolean, nowMs: number): void {
    if (this.observer.vanished.has(id) === vanished) return;
    this.observer.vanished[vanished ? 'add' : 'delete'](id);
    const description = `${id} ${vanished ? 'stopped reporting' : 'reports again'}`;
    this.timeline.push({ atMs: nowMs, kind: vanished ? 'down' : 'up', phase: 'start', description, recoveryMs: null });
    this.nextChangeMs = nowMs;
  }

  /** `running` until every event has had its time, and the stations have settled after that or got nowhere. */
  judge(nowMs: number): Result['outcome'] {
    this.advance(nowMs);
    const { observer, world, assignments, progress } = this;
    const { events, settings } = this.experiment;
    observer.trace.foldUpTo(nowMs - TRACE_LAG_MS);
    const loadError = observer.accuracy.loadError();
    const settlement = settlementOf({ observer, world, assignments, events }, this.changedAtMs, nowMs);
    this.settlement = settlement;
    // A plug-in that hangs looks like a station that was killed, and must not earn an easier optimum by it.
    const suspect = observer.vanished.size > 0 && isPlugIn(settings.algorithm);
    const inconclusive = suspect || observer.target.down.size === world.slices.length;
    const optimal = settlement && !settlement.cut && !inconclusive && loadError <= settings.tolerance;
    if (optimal) noteRecovery(this.timeline, settlement.atMs);
    this.wrongSinceMs = settlement && !optimal ? (this.wrongSinceMs ?? nowMs) : undefined;
    const eventsToCome = this.nextChangeMs < Number.POSITIVE_INFINITY;
    if (eventsToCome) progress.reset(nowMs);
    progress.note(loadError, observer.residual(), observer.rounds(), observer.steps(), nowMs);

    if (!eventsToCome) {
      if (optimal) return 'converged';
      if (settlement?.cut) return 'silent-links';
      if (nowMs - (this.wrongSinceMs ?? nowMs) >= WRONG_LOADS_GRACE_MS) return inconclusive ? 'stalled' : 'wrong-loads';
      if (settings.timeoutMs === undefined && progress.hasStalled(settings, events, nowMs)) return 'stalled';
    }
    return nowMs >= (settings.timeoutMs ?? Number.POSITIVE_INFINITY) ? 'timeout' : 'running';
  }

  /** The scenario that the optimum is for: stations that are down cache nothing. */
  servingScenario(): Scenario {
    const { scenario } = this.world;
    const { down } = this.observer.target;
    return {
      ...scenario,
      stations: scenario.stations.map((station, index) => (down.has(index) ? { ...station, cache: [] } : station)),
    };
  }

  /** Assignments carry link faults with their times, so time alone changes them only when it changes the world. */
  private refresh(atMs: number, controlsChanged = true): void {
    const { scenario, events } = this.experiment;
    const nowMs = Math.max(atMs, this.advancedToMs);
    this.timeline.push(...entriesBetween(events, this.advancedToMs, nowMs));
    this.advancedToMs = nowMs;
    this.changedAtMs = nowMs;
    const worldDigest = digest(events.filter(isScenarioChange).map((change) => isActive(change, nowMs)));
    if (worldDigest !== this.worldDigest) this.world = worldAt(scenario, events, nowMs);
    if (controlsChanged || worldDigest !== this.worldDigest)
      this.assignments = assignmentsOf(
        this.experiment,
        this.world,
        this.options.attempt,
        this.options.signalled,
        nowMs,
      );
    this.worldDigest = worldDigest;
    this.nextChangeMs = Math.min(nextBoundaryMs(events, nowMs), this.observer.update(this.world, events, nowMs));
    this.settlement = undefined;
    this.progress.reset(nowMs);
  }
}
