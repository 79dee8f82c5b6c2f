import type { Assignment } from './assignment.ts';
import type { Report } from './report.ts';

/**
 * From a station process to the coordinator, for all the stations that it runs. The process repeats a batch until it
 * has an answer, so requests and replies may be lost, late or doubled.
 */
export interface SyncRequest {
  /** Tells one process from every other. */
  instance: string;
  /** By the process's own clock. The reply gives it back, which shows how old the reply can be. */
  askedAtMs: number;
  /** What its stations work on, once they have assignments. It lets a restarted coordinator find its place. */
  running?: { attempt: number; folder: string };
  batch: Batch;
  /** The process is ending, for this reason. */
  failure?: Failure;
}

/** What has changed since the batch before. */
export interface Batch {
  /** Counts the batches of one process. */
  number: number;
  /** Only in an introduction, which needs no batch before it: it reports on every station, with all samples kept. */
  ids?: string[];
  /** At this time on the run's clock, each station without a report here was as it had last reported. */
  atMs: number;
  reports: Report[];
}

/** A nudge asks every process to sync now. With these bytes it also says that earlier requests will get no answer. */
export const NEW_COORDINATOR = Uint8Array.of(1);

export interface Failure {
  message: string;
  badInput: boolean;
}

export type SyncReply = { batch: number; askedAtMs: number } & SyncAnswer;

export type SyncAnswer =
  /** Not all stations have called yet. */
  | { kind: 'wait' }
  /** The coordinator lacks the earlier batches, and needs an introduction. */
  | { kind: 'unknown' }
  | { kind: 'refused'; message: string }
  | RunAnswer;

export interface RunAnswer {
  kind: 'run';
  attempt: number;
  /** The name of the run's folder, for the logs. */
  folder: string;
  /** When the run's clock stood at zero, by the wall clock, and where it stands now. */
  startedAtEpochMs: number;
  elapsedMs: number;
  /** Only those that no report has confirmed. */
  assignments: Assignment[];
}
