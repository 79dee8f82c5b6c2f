import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Director, type Memory, resultOf } from '@faircell/coordinator';
import {
  describeEvent,
  eventsDocument,
  isLinkFault,
  isScenarioChange,
  overrides,
  type TimedEvent,
} from '@faircell/faults';
import { type Result, writeWhole } from '@faircell/model';
import {
  type Experiment,
  keepResultBeforeOutage,
  loadExperiment,
  type Origin,
  saveControls,
  saveResult,
} from '@faircell/runs';
import type { ListedFault } from '@faircell/wire';
import { eventsToRepeat, stands } from './standing-events.ts';

/** What a restarted coordinator needs beside the run's scenario, events and settings. */
interface State {
  attempt: number;
  startedAtEpochMs: number;
  /** A digest of the experiment that the coordinator was started with. */
  launch: string;
  /** The events that came with the launch, and not from a later request; and those that were cleared. */
  plannedCount: number;
  cleared: number[];
  memory?: Memory;
}

export interface AttemptOptions {
  launch: string;
  origin: Origin;
  signalled: boolean;
}

const STATE_FILE = 'coordinator.json';

const epochMs = (): number => performance.timeOrigin + performance.now();

/** One go at an experiment, with its folder and its clock. */
export class Attempt {
  readonly director: Director;

  /** The folder holds the experiment already. */
  static begin(folder: string, experiment: Experiment, plannedCount: number, options: AttemptOptions): Attempt {
    const state = {
      attempt: Date.now(),
      startedAtEpochMs: 0,
      launch: options.launch,
      plannedCount,
      cleared: [],
    };
    const attempt = new Attempt(folder, experiment, state, options);
    attempt.state.startedAtEpochMs = epochMs();
    attempt.remember();
    return attempt;
  }

  /** Undefined unless the folder holds an attempt of the same launch. */
  static resume(folder: string, options: AttemptOptions): Attempt | undefined {
    let state: State;
    try {
      state = JSON.parse(readFileSync(join(folder, STATE_FILE), 'utf8'));
    } catch {
      return undefined;
    }
    return state.launch === options.launch ? new Attempt(folder, loadExperiment(folder), state, options) : undefined;
  }

  private constructor(
    readonly folder: string,
    experiment: Experiment,
    readonly state: State,
    private readonly options: AttemptOptions,
  ) {
    this.director = new Director(experiment, { attempt: state.attempt, signalled: options.signalled }, state.memory);
  }

  get folderName(): string {
    return basename(this.folder);
  }

  nowMs(): number {
    return epochMs() - this.state.startedAtEpochMs;
  }

  remember(): void {
    writeWhole(join(this.folder, STATE_FILE), JSON.stringify({ ...this.state, memory: this.director.memory() }));
  }

  save(outcome: Result['outcome']): Result {
    const result = resultOf(this.director, outcome, this.nowMs());
    keepResultBeforeOutage(this.folder, this.director.observer.vanished);
    saveResult(this.folder, result, this.director.observer.trace.finish());
    this.remember();
    return result;
  }

  /** Their `atMs` counts from now. A lasting fault replaces one of its kind on the same links. */
  add(events: readonly TimedEvent[]): void {
    const nowMs = this.wholeMs();
    const added = events.map((event) => ({ ...event, atMs: event.atMs + nowMs }));
    const immediate = added.filter((event) => isLinkFault(event) && event.atMs === nowMs);
    this.end(
      this.events.filter((old) => immediate.some((event) => overrides(event, old))),
      nowMs,
    );
    this.director.add(added, nowMs);
    this.saveControls();
  }

  /** Without ids, every fault. */
  clear(ids?: readonly number[]): void {
    this.end(
      this.events.filter((event, index) => (ids ? ids.includes(index + 1) : !isScenarioChange(event))),
      this.wholeMs(),
    );
    this.saveControls();
  }

  setPace(paceMs: number): void {
    this.director.setPace(paceMs, this.wholeMs());
    this.saveControls();
  }

  faults(): ListedFault[] {
    const nowMs = this.wholeMs();
    return this.events.flatMap((event, index) => {
      if (!stands(event, this.events, nowMs)) return [];
      const written = eventsDocument([event]).events[0] as Record<string, unknown>;
      return [
        {
          id: index + 1,
          description: describeEvent(event),
          atMs: event.atMs,
          forMs: event.forMs,
          active: event.atMs <= nowMs,
          event: written,
        },
      ];
    });
  }

  eventsToRepeat(): ReturnType<typeof eventsToRepeat> {
    return eventsToRepeat(this.events, this.state, this.wholeMs());
  }

  private get events(): TimedEvent[] {
    return this.director.experiment.events;
  }

  /** Events files are easier to read in whole milliseconds. */
  private wholeMs(): number {
    return Math.floor(this.nowMs());
  }

  private end(events: readonly TimedEvent[], nowMs: number): void {
    const standing = events.filter((event) => stands(event, this.events, nowMs));
    this.state.cleared.push(...standing.map((event) => this.events.indexOf(event)));
    this.director.clear(standing, nowMs);
  }

  private saveControls(): void {
    saveControls(this.folder, this.director.experiment, this.options.origin);
    this.remember();
  }
}
