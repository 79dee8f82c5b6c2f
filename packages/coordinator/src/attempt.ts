import { basename } from 'node:path';
import {
  describeEvent,
  eventsDocument,
  isActive,
  isLinkFault,
  isScenarioChange,
  overrides,
  type TimedEvent,
} from '@faircell/faults';
import type { Experiment } from '@faircell/runs';
import type { ListedFault } from '@faircell/wire';
import { eventsToRepeat, type Plan, stands } from './control/standing-events.ts';
import { Director, type DirectorMemory } from './director.ts';

/** What a restarted coordinator needs beside the run's scenario, events and settings. */
export interface AttemptMemory extends Plan {
  attempt: number;
  startedAtEpochMs: number;
  director: DirectorMemory;
}

export interface AttemptSurroundings {
  /** The wall clock. */
  nowMs(): number;
  signalled: boolean;
}

/** One go at an experiment, with its folder and its clock, and the faults that users add and clear on the way. */
export class Attempt {
  readonly number: number;
  readonly director: Director;
  readonly startedAtEpochMs: number;
  private readonly plannedCount: number;
  private readonly cleared: number[];

  /** A new attempt has only its number, and how many of its events were planned. A resumed one has all its memory. */
  constructor(
    readonly folder: string,
    experiment: Experiment,
    known: Pick<AttemptMemory, 'attempt' | 'plannedCount'> & Partial<AttemptMemory>,
    private readonly around: AttemptSurroundings,
  ) {
    this.number = known.attempt;
    this.plannedCount = known.plannedCount;
    this.cleared = [...(known.cleared ?? [])];
    this.director = new Director(experiment, { attempt: this.number, signalled: around.signalled }, known.director);
    // Laying out a large network takes seconds, so the clock starts only now.
    this.startedAtEpochMs = known.startedAtEpochMs ?? around.nowMs();
  }

  get folderName(): string {
    return basename(this.folder);
  }

  /** The run's clock. */
  nowMs(): number {
    return this.around.nowMs() - this.startedAtEpochMs;
  }

  memory(): AttemptMemory {
    const { number, startedAtEpochMs, plannedCount, cleared } = this;
    return { attempt: number, startedAtEpochMs, plannedCount, cleared, director: this.director.memory() };
  }

  faults(): ListedFault[] {
    const { events } = this;
    const nowMs = Math.floor(this.nowMs());
    return events.flatMap((event, index) => {
      if (!stands(event, events, nowMs)) return [];
      const { atMs, forMs } = event;
      const written = eventsDocument([event]).events[0] as Record<string, unknown>;
      const active = isActive(event, nowMs);
      return [{ id: index + 1, description: describeEvent(event), atMs, forMs, active, event: written }];
    });
  }

  eventsToRepeat(): ReturnType<typeof eventsToRepeat> {
    const { events, plannedCount, cleared } = this;
    return eventsToRepeat(events, { plannedCount, cleared }, Math.floor(this.nowMs()));
  }

  /** Their times count from now. A lasting fault replaces one of its kind on the same links. */
  add(events: readonly TimedEvent[]): void {
    const nowMs = this.catchUp();
    const added = events.map((event) => ({
      ...event,
      atMs: event.atMs + nowMs,
      ...(event.untilMs !== undefined && { untilMs: event.untilMs + nowMs }),
    }));
    const immediate = added.filter((event) => isLinkFault(event) && event.atMs === nowMs);
    this.end((old) => immediate.some((event) => overrides(event, old)), nowMs);
    this.director.add(added);
  }

  /** Without ids, every fault. */
  clear(ids?: readonly number[]): void {
    this.end((event, index) => (ids ? ids.includes(index + 1) : !isScenarioChange(event)), this.catchUp());
  }

  setPace(paceMs: number): void {
    this.catchUp();
    this.director.setPace(paceMs);
  }

  private get events(): readonly TimedEvent[] {
    return this.director.experiment.events;
  }

  /** Brings the director up to now, and gives the time in whole milliseconds, which are easier to read in a file. */
  private catchUp(): number {
    const nowMs = this.nowMs();
    this.director.advance(nowMs);
    return Math.floor(nowMs);
  }

  private end(isMeant: (event: TimedEvent, index: number) => boolean, nowMs: number): void {
    const { events } = this;
    const ending = [...events.entries()].filter(
      ([index, event]) => isMeant(event, index) && stands(event, events, nowMs),
    );
    if (ending.length === 0) return;
    for (const [index] of ending) this.cleared.push(index);
    this.director.clear(new Set(ending.map(([, event]) => event)), nowMs);
  }
}
