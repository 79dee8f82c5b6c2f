import { withJoiners } from '@faircell/faults';
import { type Outcome, suggestion } from '@faircell/model';
import { type Experiment, type Settings, withTextbookDefaults } from '@faircell/runs';
import type { Failure, RunAnswer, SyncAnswer, SyncReply, SyncRequest } from '@faircell/wire';
import { Attempt, type AttemptMemory, type AttemptSurroundings } from './attempt.ts';
import { Roll } from './sync/roll.ts';
import { isPaused, isServing, type World } from './world/world.ts';

/** Where attempts are kept, so that they outlive the coordinator. */
export interface Archive {
  /** Makes a folder that holds the experiment. */
  create(experiment: Experiment): string;
  /** Undefined unless the folder of this name holds an attempt at this coordinator's experiment. */
  load(folderName: string): { folder: string; experiment: Experiment; memory: AttemptMemory } | undefined;
  /** Keeps an attempt that has begun or been resumed, or whose events or settings have changed. */
  savePlan(attempt: Attempt): void;
  saveResult(attempt: Attempt, outcome: Outcome): void;
}

export interface CoordinatorSurroundings extends AttemptSurroundings {
  archive: Archive;
  /** Asks every station process to sync now. */
  nudge(): void;
  /** The stations have settled, or the run has got nowhere. The result is saved. */
  onVerdict?(attempt: Attempt): void;
  onFailure?(failure: Failure): void;
  say?(note: string): void;
}

/** Stations that have not come this long after the last one did are taken to be down. */
const GATHER_PATIENCE_MS = 60_000;
/** The measures wait no longer than this for a station's late reports. */
const LONGEST_WAIT_FOR_REPORTS_MS = 30_000;

/**
 * Gives the stations their assignments once all are there, and judges their reports. It runs no rounds and relays
 * nothing. The coordinator service and the simulator both drive it, with `sync` and `tick`.
 */
export class Coordinator {
  attempt: Attempt | undefined;
  private readonly roll = new Roll();
  private readonly triedFolders = new Set<string>();
  private lastArrivalMs = Number.POSITIVE_INFINITY;
  private adoptedAtMs = 0;
  private announced: Outcome = 'running';

  constructor(
    readonly launched: Experiment,
    private readonly around: CoordinatorSurroundings,
  ) {
    this.roll.expect(withJoiners(launched.scenario, launched.events).stations.map(({ id }) => id));
  }

  /** Stations for which no process has called. */
  get missing(): string[] {
    return [...this.roll.missing];
  }

  sync(request: SyncRequest): SyncReply {
    return { batch: request.batch.number, askedAtMs: request.askedAtMs, ...this.answer(request) };
  }

  /** Call it often. While the coordinator is not `listening`, the stations' silence is not theirs. */
  tick(listening: boolean): void {
    const { attempt, around } = this;
    if (!attempt) {
      if (around.nowMs() - this.lastArrivalMs < GATHER_PATIENCE_MS) return;
      around.say?.(`starting without ${this.missing.join(', ')}`);
      this.begin(this.launched);
      return;
    }
    const nowMs = this.advance(attempt);
    this.callRoll(attempt, listening, nowMs);
    const outcome = this.judge(attempt);
    if (outcome === this.announced) return;
    this.announced = outcome;
    if (outcome === 'running') return;
    around.archive.saveResult(attempt, outcome);
    around.onVerdict?.(attempt);
  }

  /** Takes up the attempt in a folder, if it holds one of this coordinator's, with this number if one is given. */
  resume(folderName: string, number?: number): void {
    if (this.triedFolders.has(folderName)) return;
    this.triedFolders.add(folderName);
    const saved = this.around.archive.load(folderName);
    if (!saved || (number !== undefined && number !== saved.memory.attempt)) return;
    this.around.say?.(`resuming the run in ${saved.folder}`);
    this.adopt(new Attempt(saved.folder, saved.experiment, saved.memory, this.around));
  }

  /** Runs the experiment again in a new folder. */
  restart(attempt: Attempt, settings: Settings): void {
    this.conclude();
    const { scenario } = attempt.director.experiment;
    const { planned, added } = attempt.eventsToRepeat();
    this.begin({ scenario, events: [...planned, ...added], settings }, planned.length);
  }

  /** Saves the result so far, which is `interrupted` if the stations are still at work. */
  conclude(): void {
    const { attempt } = this;
    if (!attempt) return;
    this.advance(attempt);
    const outcome = this.judge(attempt);
    this.around.archive.saveResult(attempt, outcome === 'running' ? 'interrupted' : outcome);
  }

  /** Tells everybody that the attempt, its events or its settings are new. */
  announce(attempt: Attempt): void {
    this.announced = 'running';
    this.roll.expect(attempt.director.world.indexOf.keys());
    this.around.archive.savePlan(attempt);
    this.around.nudge();
  }

  private answer(request: SyncRequest): SyncAnswer {
    const { instance, running, batch, failure } = request;
    // Stations that are still at work on an attempt of ours show that this process is a restart.
    if (!this.attempt && running) this.resume(running.folder, running.attempt);
    const stranger = batch.ids?.find((id) => !this.roll.expects(id));
    if (stranger !== undefined) {
      const message = `the scenario has no station "${stranger}"${suggestion(stranger, this.roll.ids())}`;
      return { kind: 'refused', message };
    }
    if (batch.ids?.some((id) => this.roll.missing.has(id))) this.lastArrivalMs = this.around.nowMs();
    const admission = this.roll.admit(instance, batch);
    if (admission.kind === 'replaced') {
      const message = `another process now runs station "${admission.id}": give each testbed its own --name`;
      return { kind: 'refused', message };
    }
    if (failure) this.around.onFailure?.(failure);
    if (admission.kind === 'unknown') return { kind: 'unknown' };
    if (!this.attempt && this.roll.missing.size === 0) this.begin(this.launched);
    if (!this.attempt) return { kind: 'wait' };

    this.advance(this.attempt);
    if (admission.kind === 'new') this.takeBatch(this.attempt, request);
    // A verdict must never be shown with loads that came after it.
    if (this.attempt.director.verdict.outcome !== 'running') this.judge(this.attempt);
    return this.runAnswer(this.attempt, instance);
  }

  private takeBatch(attempt: Attempt, { instance, running, batch }: SyncRequest): void {
    const { director } = attempt;
    const { indexOf, vanished, stations } = director.world;
    // A process that introduces itself may be a new one, which has no assignments yet.
    for (const id of batch.ids ?? []) director.doubt(indexOf.get(id)!);
    if (running?.attempt !== attempt.number) return;
    const back = [...vanished].filter((station) => this.roll.speaksFor(instance, stations[station]!.id));
    director.noteUnexplained('up', back);
    for (const report of batch.reports)
      if (this.roll.speaksFor(instance, report.id)) director.take(report, indexOf.get(report.id)!);
    this.roll.noteReports(instance, batch.atMs);
  }

  private runAnswer(attempt: Attempt, instance: string): RunAnswer {
    const { all, unconfirmed } = attempt.director.assignments;
    const own = [...unconfirmed].filter((station) => this.roll.speaksFor(instance, all[station]!.topology.id));
    return {
      kind: 'run',
      attempt: attempt.number,
      folder: attempt.folderName,
      startedAtEpochMs: attempt.startedAtEpochMs,
      elapsedMs: attempt.nowMs(),
      assignments: own.map((station) => all[station]!),
    };
  }

  private advance(attempt: Attempt): number {
    const nowMs = attempt.nowMs();
    if (attempt.director.advance(nowMs)) this.around.nudge();
    return nowMs;
  }

  /** Gives up the stations that have been silent for too long, and lets the measures go as far as the others allow. */
  private callRoll({ director }: Attempt, listening: boolean, nowMs: number): void {
    const { roll } = this;
    const { indexOf, vanished } = director.world;
    roll.countSilence(this.around.nowMs(), listening, silentForAReason(director.world));
    const overdue = roll.overdue().map((id) => indexOf.get(id)!);
    director.noteUnexplained(
      'down',
      overdue.filter((station) => !vanished.has(station)),
    );

    const { world } = director;
    const isOut = (station: number): boolean => !isServing(world, station) || isPaused(world, station);
    const reportedUpToMs = roll.allReportedUpToMs((id) => isOut(indexOf.get(id)!));
    // After a restart all reports are old, and the stations must first have time to send their history.
    const hasWaited = this.around.nowMs() - this.adoptedAtMs >= LONGEST_WAIT_FOR_REPORTS_MS;
    const overdueToMs = hasWaited ? nowMs - LONGEST_WAIT_FOR_REPORTS_MS : 0;
    director.observer.foldUpTo(Math.min(nowMs, Math.max(reportedUpToMs, overdueToMs)));
  }

  private judge({ director }: Attempt): Outcome {
    director.judge((id) => this.roll.reportedUpToMs(id));
    return director.verdict.outcome;
  }

  private begin({ scenario, events, settings }: Experiment, plannedCount = events.length): void {
    const experiment = { scenario, events, settings: withTextbookDefaults(settings, scenario) };
    const folder = this.around.archive.create(experiment);
    // Stations tell attempts apart by a number that grows, even from one coordinator to the next.
    const number = Math.max(Math.floor(this.around.nowMs()), (this.attempt?.number ?? 0) + 1);
    const attempt = new Attempt(folder, experiment, { attempt: number, plannedCount }, this.around);
    this.around.say?.(`starting ${attempt.director.world.stations.length} stations; the run's folder is ${folder}`);
    this.adopt(attempt);
  }

  private adopt(attempt: Attempt): void {
    this.attempt = attempt;
    this.adoptedAtMs = this.around.nowMs();
    this.roll.forgetReports();
    this.announce(attempt);
  }
}

/** The stations whose process an event may have ended or stopped. */
function silentForAReason(world: World): string[] {
  const halted = [...world.conditions].filter(
    ([station, { state }]) => state === 'crashed' || isPaused(world, station),
  );
  return [...world.absent, ...halted.map(([station]) => station)].map((station) => world.stations[station]!.id);
}
