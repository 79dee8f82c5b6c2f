import { randomUUID } from 'node:crypto';
import { basename, join } from 'node:path';
import { resultOf } from '@faircell/coordinator';
import { eventsDocument, withJoiners } from '@faircell/faults';
import { type Result, scenarioDocument, suggestion } from '@faircell/model';
import {
  digest,
  type Experiment,
  type Origin,
  type Settings,
  saveExperiment,
  settingsDocument,
  withTextbookDefaults,
} from '@faircell/runs';
import type { Status, SyncReply, SyncRequest } from '@faircell/wire';
import { Attempt, type AttemptOptions } from './attempt.ts';
import { Roll } from './roll.ts';

export interface CoordinatorOptions {
  experiment: Experiment;
  origin: Origin;
  /** The folder that holds runs' folders, and how to make the next one in it. */
  runs: string;
  nextFolder(): string;
  /** A folder that holds the experiment already, and perhaps an attempt to resume. */
  folder?: string;
  /** Whether faults on stations are brought about by real signals. */
  signalled: boolean;
  /** An attempt has begun or been resumed, or its events have changed. */
  onPlan?(attempt: Attempt): void;
  /** The stations have settled, or the run has got nowhere. The result is saved. */
  onResult(result: Result, folder: string): void;
  onFailure(failure: NonNullable<SyncRequest['failure']>): void;
  say?(note: string): void;
}

/** Stations that have not come this long after the last one did are taken to be down. */
const GATHER_PATIENCE_MS = 60_000;
const REMEMBER_MS = 2000;

/** Assignments the stations once all are there, and judges their reports. It runs no rounds and relays nothing. */
export class Coordinator {
  attempt: Attempt | undefined;
  private outcome: Result['outcome'] = 'running';
  private readonly id = randomUUID();
  private readonly roll = new Roll();
  private readonly attemptOptions: AttemptOptions;
  private readonly expected: Set<string>;
  private readonly triedFolders = new Set<string>();
  private lastArrivalMs = Number.POSITIVE_INFINITY;
  private rememberAtMs = 0;

  constructor(
    private readonly options: CoordinatorOptions,
    /** Asks every station to sync now. */
    private readonly nudge: () => void,
  ) {
    const { experiment, origin, signalled, folder } = options;
    const { scenario, events, settings } = experiment;
    // A folder that is handed over is ours whatever it holds by now.
    const launch = folder
      ? ''
      : digest([scenarioDocument(scenario), eventsDocument(events), settingsDocument(settings)]);
    this.attemptOptions = { launch, origin, signalled };
    this.expected = new Set(withJoiners(scenario, events).stations.map(({ id }) => id));
    if (folder) this.resume(folder);
  }

  get launchedAlgorithm(): string {
    return this.options.experiment.settings.algorithm;
  }

  sync(request: SyncRequest): SyncReply {
    const { running, failure } = request;
    // Stations that are still at work on an attempt of ours show that this process is a restart.
    if (!this.attempt && running) this.resume(join(this.options.runs, basename(running.folder)), running.attempt);
    const refusal = this.admit(request);
    if (refusal) return { kind: 'refused', message: refusal };
    if (failure) this.options.onFailure(failure);
    if (!this.attempt && this.missing().length === 0) this.begin(this.options.experiment);
    if (!this.attempt) return { kind: 'wait' };

    const { director, state, folderName } = this.attempt;
    const nowMs = this.advance(this.attempt);
    const reports = running?.attempt === state.attempt ? request.reports : [];
    // A station sends all its samples again once it sees that the coordinator is a new one.
    if (request.coordinator === this.id) for (const report of reports) director.take(report, nowMs);
    const revisions = new Map(reports.map(({ id, revision }) => [id, revision]));
    const assignments = request.ids
      .map((id) => director.assignments[director.world.indexOf.get(id)!]!)
      .filter(({ topology, revision }) => revisions.get(topology.id) !== revision);
    return {
      kind: 'run',
      coordinator: this.id,
      attempt: state.attempt,
      folder: folderName,
      startedAtEpochMs: state.startedAtEpochMs,
      elapsedMs: nowMs,
      assignments,
    };
  }

  /** Call it often. While `connected` is false, the stations' silence is not theirs. */
  tick(connected: boolean): void {
    const { attempt } = this;
    if (!attempt) {
      if (performance.now() - this.lastArrivalMs < GATHER_PATIENCE_MS) return;
      this.options.say?.(`starting without ${this.missing().join(', ')}`);
      this.begin(this.options.experiment);
      return;
    }
    const { director } = attempt;
    const excused = (id: string): boolean =>
      !connected ||
      director.world.absent.has(id) ||
      director.observer.isPaused(id) ||
      director.observer.conditions.get(id)?.state === 'crashed';
    for (const id of this.roll.vanished(director.world.indexOf.keys(), excused))
      director.setVanished(id, true, attempt.nowMs());
    const outcome = director.judge(this.advance(attempt));
    const changed = outcome !== this.outcome;
    this.outcome = outcome;
    if (changed && outcome !== 'running') this.options.onResult(attempt.save(outcome), attempt.folder);
    if (outcome !== 'running' || performance.now() < this.rememberAtMs) return;
    const beforeMs = performance.now();
    attempt.remember();
    this.rememberAtMs = performance.now() + Math.max(REMEMBER_MS, 50 * (performance.now() - beforeMs));
  }

  status(full = false): Status {
    const { attempt } = this;
    if (!attempt) return { phase: 'waiting', missing: this.missing() };
    const { director, state, folder } = attempt;
    const { onLoss, paceMs } = director.experiment.settings;
    const elapsedMs = this.advance(attempt);
    const result = resultOf(director, this.currentOutcome(attempt), elapsedMs, !full);
    const scenarioRevision = `${state.attempt}-${director.worldDigest}`;
    return {
      phase: 'running',
      attempt: state.attempt,
      folder,
      elapsedMs,
      scenarioRevision,
      onLoss,
      paceMs,
      faults: attempt.faults(),
      result,
    };
  }

  /** Saves the result so far, which is `interrupted` if the stations are still at work. */
  conclude(): Result | undefined {
    const outcome = this.attempt && this.currentOutcome(this.attempt);
    return outcome && this.attempt?.save(outcome === 'running' ? 'interrupted' : outcome);
  }

  /** Runs the experiment again in a new folder. */
  restart(attempt: Attempt, settings: Settings): void {
    this.conclude();
    const { scenario } = attempt.director.experiment;
    const { planned, added } = attempt.eventsToRepeat();
    this.begin({ scenario, events: [...planned, ...added], settings }, planned.length);
  }

  /** Tells everybody that the attempt or its events have changed. */
  announce(attempt: Attempt): void {
    this.outcome = 'running';
    this.options.onPlan?.(attempt);
    this.nudge();
  }

  /** Judged afresh, so that a verdict is never paired with loads that came after it. */
  private currentOutcome(attempt: Attempt): Result['outcome'] {
    return attempt.director.judge(this.advance(attempt));
  }

  private advance(attempt: Attempt): number {
    const nowMs = attempt.nowMs();
    if (attempt.director.advance(nowMs)) this.nudge();
    return nowMs;
  }

  private missing(): string[] {
    return [...this.expected].filter((id) => !this.roll.has(id));
  }

  private admit({ ids, instance }: SyncRequest): string | undefined {
    const known = this.attempt?.director.world.indexOf ?? this.expected;
    const stranger = ids.find((id) => !known.has(id));
    if (stranger !== undefined) return `the scenario has no station "${stranger}"${suggestion(stranger, known.keys())}`;
    if (ids.some((id) => !this.roll.has(id))) this.lastArrivalMs = performance.now();
    const replaced = ids.filter((id) => !this.roll.answer(id, instance));
    return replaced.length > 0
      ? `another process now runs station "${replaced[0]}": give each testbed its own --name`
      : undefined;
  }

  private begin({ scenario, events, settings }: Experiment, plannedCount = events.length): void {
    const experiment = {
      scenario,
      events: structuredClone(events),
      settings: withTextbookDefaults(settings, scenario),
    };
    const prepared = this.attempt ? undefined : this.options.folder;
    const folder = prepared ?? this.options.nextFolder();
    if (!prepared) saveExperiment(folder, experiment, this.options.origin);
    this.attempt = Attempt.begin(folder, experiment, plannedCount, this.attemptOptions);
    this.options.say?.(`seeding ${this.attempt.director.assignments.length} stations; the run's folder is ${folder}`);
    this.announce(this.attempt);
  }

  private resume(folder: string, number?: number): void {
    if (this.triedFolders.has(folder)) return;
    this.triedFolders.add(folder);
    const attempt = Attempt.resume(folder, this.attemptOptions);
    if (!attempt || (number ?? attempt.state.attempt) !== attempt.state.attempt) return;
    this.attempt = attempt;
    this.options.say?.(`resuming the run in ${folder}`);
    this.announce(attempt);
  }
}
