import { type Boundary, cutShort, isActive, lastBeganMs, type TimedEvent } from '@faircell/faults';
import type { TimelineEntry } from '@faircell/model';
import type { Experiment } from '@faircell/runs';
import type { Report } from '@faircell/wire';
import { Observer, type ObserverMemory } from './measures/observer.ts';
import { type AssignmentOptions, Assignments } from './sync/assignments.ts';
import { Timeline } from './timeline.ts';
import { Judge, STILL_RUNNING, type Verdict } from './verdict/judge.ts';
import { WorldKeeper } from './world/keeper.ts';
import type { World } from './world/world.ts';

/** What a director needs in order to go on after its process has been restarted. */
export interface DirectorMemory {
  atMs: number;
  timeline: TimelineEntry[];
  observer: ObserverMemory;
}

/**
 * Turns the scenario and its events into assignments, and reports into a verdict, on the run's clock. It takes no part
 * in the rounds, and the optimum that it measures against never reaches a station.
 */
export class Director {
  readonly observer: Observer;
  readonly timeline: Timeline;
  readonly assignments: Assignments;
  /** As of the last `judge`, unless the world has changed since. */
  verdict: Verdict = STILL_RUNNING;
  private readonly keeper: WorldKeeper;
  private judgeOfWorld!: Judge;
  private nowMs = 0;

  constructor(
    public experiment: Experiment,
    options: AssignmentOptions,
    memory?: DirectorMemory,
  ) {
    this.keeper = new WorldKeeper(experiment, 0);
    this.observer = new Observer(experiment.settings, memory?.observer);
    this.timeline = new Timeline(memory?.timeline);
    this.assignments = new Assignments(experiment, this.world, options);
    this.enter(this.world);
    if (memory) this.relive(memory);
    else this.noteStarts(this.keeper.inForce);
  }

  get world(): World {
    return this.keeper.world;
  }

  /** When `advance` next has something to do. */
  get nextChangeMs(): number {
    return this.keeper.nextMs;
  }

  memory(): DirectorMemory {
    return { atMs: this.nowMs, timeline: this.timeline.entries, observer: this.observer.memory() };
  }

  /** Lets events begin and end, each at its own time. Tells whether any did. Call it before any other command. */
  advance(nowMs: number): boolean {
    const before = this.world;
    for (const boundary of this.stepTo(nowMs)) this.timeline.noteEvent(boundary);
    return this.world !== before;
  }

  /** The events must not have begun before this moment. */
  add(events: readonly TimedEvent[]): void {
    this.noteStarts(events.filter((event) => isActive(event, this.nowMs)));
    this.replan({ events: [...this.experiment.events, ...events] });
  }

  /** Ends these events at `atMs`, which is this moment. Those that have yet to begin never do. */
  clear(cleared: ReadonlySet<TimedEvent>, atMs: number): void {
    for (const event of cleared)
      if (this.keeper.inForce.has(event)) this.timeline.noteEvent({ atMs, phase: 'end', event });
    this.replan({
      events: this.experiment.events.map((event) => (cleared.has(event) ? cutShort(event, atMs) : event)),
    });
  }

  setPace(paceMs: number): void {
    this.replan({ settings: { ...this.experiment.settings, paceMs } });
  }

  take(report: Report, station: number): void {
    this.assignments.confirm(station, report.revision);
    this.observer.take(report, station);
    this.judgeOfWorld.reopen(station);
  }

  /** A station's last report may no longer be true, and counts for no verdict. */
  doubt(station: number): void {
    this.assignments.sendAgain(station);
    this.judgeOfWorld.reopen(station);
  }

  /** These stations have stopped reporting, or started again, with no event to explain it. */
  noteUnexplained(kind: 'down' | 'up', stations: readonly number[]): void {
    if (stations.length === 0) return;
    for (const station of stations) this.timeline.noteUnexplained(kind, this.world.stations[station]!.id, this.nowMs);
    this.setVanished(stations, kind === 'down');
  }

  /** `reportedUpToMs` gives the time at which a station's last report was last known to hold. */
  judge(reportedUpToMs: (id: string) => number): void {
    const { world, observer, assignments } = this;
    const isCurrent = (station: number): boolean =>
      !assignments.unconfirmed.has(station) && reportedUpToMs(world.stations[station]!.id) >= world.sinceMs;
    this.verdict = this.judgeOfWorld.judge({ lifeOf: (station) => observer.lifeOf(station), isCurrent }, this.nowMs);
    if (this.verdict.optimal) this.timeline.noteRecovery(this.verdict.settlement!.atMs);
  }

  /** Goes through the past once more, since the measures may not have got as far as the timeline had. */
  private relive({ atMs, timeline }: DirectorMemory): void {
    for (const entry of timeline) {
      if (entry.kind !== 'down' && entry.kind !== 'up') continue;
      this.stepTo(entry.atMs);
      this.setVanished([this.world.indexOf.get(entry.station!)!], entry.kind === 'down');
    }
    this.stepTo(atMs);
  }

  private stepTo(nowMs: number): Boundary<TimedEvent>[] {
    const passed: Boundary<TimedEvent>[][] = [];
    this.nowMs = Math.max(this.nowMs, nowMs);
    while (this.keeper.nextMs <= nowMs) {
      const before = this.world;
      passed.push(this.keeper.step());
      this.enter(before);
    }
    this.assignments.follow(this.world);
    return passed.flat();
  }

  private setVanished(stations: readonly number[], haveVanished: boolean): void {
    const before = this.world;
    const vanished = new Set(before.vanished);
    for (const station of stations) {
      if (haveVanished) vanished.add(station);
      else vanished.delete(station);
    }
    this.keeper.setVanished(vanished, this.nowMs);
    this.enter(before);
  }

  private noteStarts(events: Iterable<TimedEvent>): void {
    for (const event of events)
      this.timeline.noteEvent({ atMs: lastBeganMs(event, this.nowMs), phase: 'start', event });
  }

  private replan(changed: Partial<Experiment>): void {
    const before = this.world;
    this.experiment = { ...this.experiment, ...changed };
    this.keeper.replan(this.experiment, this.nowMs);
    this.assignments.replan(this.experiment, this.world);
    this.enter(before);
  }

  /** Brings all that depends on the world into the keeper's latest one. */
  private enter(before: World): void {
    const { world, observer, keeper } = this;
    // A station that is back may have nothing new to say, and its load must be heard again.
    for (const station of before.down) if (!world.down.has(station)) this.assignments.sendAgain(station);
    observer.see(world);
    const isLast = keeper.nextMs === Number.POSITIVE_INFINITY;
    const { settings } = this.experiment;
    const carries = (from: string, to: string): boolean => keeper.carries(from, to);
    this.judgeOfWorld = new Judge({ world, inForce: keeper.inForce, carries, isLast, settings, observer }, this.nowMs);
    this.verdict = STILL_RUNNING;
  }
}
