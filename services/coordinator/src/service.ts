import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { answerControl, Coordinator, statusOf, syncRequestSchema } from '@faircell/coordinator';
import type { Result } from '@faircell/model';
import { Bus, type NatsAddress, subjectsOf } from '@faircell/transport';
import { type Failure, NEW_COORDINATOR, type Status } from '@faircell/wire';
import { type FolderOptions, Folders } from './folders.ts';

export interface CoordinatorOptions extends FolderOptions {
  nats: NatsAddress;
  name: string;
  /** Whether faults on stations are brought about by real signals. */
  signalled: boolean;
  /** The stations have settled, or the run has got nowhere. The result is saved. */
  onResult(result: Result, folder: string): void;
  onFailure(failure: Failure): void;
  say?(note: string): void;
}

export interface CoordinatorService {
  coordinator: Coordinator;
  status(): Status;
  /** Whether it reaches NATS at the moment. */
  isConnected(): boolean;
  /** Rejects if the service fails, and resolves after `stop`. */
  done: Promise<void>;
  /** Collects the stations' last reports, and leaves NATS. */
  stop(): Promise<void>;
  /** Saves and gives the result so far. There is none if the run never began. */
  conclude(): Result | undefined;
}

/** In a large network each chore is spaced out, so that it takes no more than its share of the time. */
const TICKING = { leastMs: 25, mostMs: 500, share: 0.05 };
const REMEMBERING = { leastMs: 2000, mostMs: 60_000, share: 0.02 };
const LAST_REPORTS_MS = 300;

const wallMs = (): number => performance.timeOrigin + performance.now();

/** Drives a coordinator with NATS, the wall clock and the disk. */
export async function startCoordinator(options: CoordinatorOptions): Promise<CoordinatorService> {
  const { experiment, folder, signalled, onResult, onFailure, say } = options;
  const folders = new Folders(options);
  const bus = await Bus.open(options.nats, { waitMs: Number.POSITIVE_INFINITY, onWait: say });
  const subjects = subjectsOf(options.name);
  const nudge = (): void => bus.publish(subjects.nudge);
  const coordinator = new Coordinator(experiment, {
    nowMs: wallMs,
    archive: folders,
    signalled,
    nudge,
    onVerdict: (attempt) => onResult(folders.result!, attempt.folder),
    onFailure,
    say,
  });
  try {
    if (folder) coordinator.resume(basename(folder));
  } catch (error) {
    await bus.close();
    throw error;
  }
  bus.serve(subjects.sync, (request) => {
    const checked = syncRequestSchema.safeParse(request);
    return checked.success ? coordinator.sync(checked.data) : undefined;
  });
  bus.serve(subjects.control, (request) => answerControl(coordinator, request));
  bus.onConnection = (connected) => {
    say?.(connected ? 'NATS is back' : 'lost NATS: waiting for it');
    bus.publish(subjects.nudge, NEW_COORDINATOR);
  };
  bus.publish(subjects.nudge, NEW_COORDINATOR);

  const stopping = new AbortController();
  const remember = (): void => {
    const { attempt } = coordinator;
    if (attempt?.director.verdict.outcome === 'running') folders.saveMemory(attempt);
  };
  const done = Promise.race([
    keepDoing(() => coordinator.tick(bus.connected), TICKING, stopping.signal),
    keepDoing(remember, REMEMBERING, stopping.signal),
    bus.done,
  ]).finally(() => stopping.abort());
  return {
    coordinator,
    status: () => statusOf(coordinator),
    isConnected: () => bus.connected,
    done,
    async stop() {
      stopping.abort();
      nudge();
      await sleep(LAST_REPORTS_MS);
      await bus.close();
    },
    conclude() {
      coordinator.conclude();
      return folders.result;
    },
  };
}

async function keepDoing(chore: () => void, pace: typeof TICKING, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    const beforeMs = performance.now();
    chore();
    const pauseMs = Math.min(Math.max(pace.leastMs, (performance.now() - beforeMs) / pace.share), pace.mostMs);
    await sleep(pauseMs, undefined, { signal }).catch(() => {});
  }
}
