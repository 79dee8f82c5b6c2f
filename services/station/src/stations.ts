import { randomUUID } from 'node:crypto';
import { basename, join } from 'node:path';
import { type Algorithm, methodNamed } from '@faircell/methods';
import { InputError } from '@faircell/model';
import { logPath } from '@faircell/runs';
import type { Bus, Subjects } from '@faircell/transport';
import { type Assignment, decodeMessage, type Message, type SyncReply, type SyncRequest } from '@faircell/wire';
import { Driver, type Workplace } from './driver.ts';
import { LogFile } from './log-file.ts';

export interface StationsOptions {
  ids: string[];
  /** The folder that holds runs' folders. Without it, no log file is written. */
  runs?: string;
  /** A assignment only says that a plug-in is wanted: the code must come from whoever starts the process. */
  plugIn?: Algorithm;
  echo?(line: string): void;
}

/** A neighbour may get its assignment first. Its messages wait this long, and in this number, for ours. */
const EARLY_PATIENCE_MS = 5000;
const MOST_EARLY = 1024;

export type RunReply = Extract<SyncReply, { kind: 'run' }>;

/** The stations of one process, through all attempts. */
export class Stations {
  readonly drivers = new Map<string, Driver>();
  private readonly instance = randomUUID();
  private readonly early = new Map<string, { arrival: Message | Uint8Array; atMs: number }[]>();
  private running: SyncRequest['running'];
  private coordinator: string | undefined;
  private originMs = 0;

  constructor(
    private readonly options: StationsOptions,
    private readonly place: { bus: Bus; subjects: Subjects } & Pick<Workplace, 'onSettled' | 'onError'>,
  ) {
    for (const id of options.ids) {
      this.early.set(id, []);
      place.bus.subscribe(place.subjects.station(id), (bytes) => this.deliver(id, bytes));
      place.bus.serve(place.subjects.inspect(id), () => this.drivers.get(id)?.inspect() ?? { log: [], logCount: 0 });
    }
  }

  readonly nowMs = (): number => performance.now() - this.originMs;

  get atRest(): boolean {
    for (const { host } of this.drivers.values()) if (host.station && !host.station.settled) return false;
    return true;
  }

  /** The next request, and what to call with its reply. That tells whether to sync again at once. */
  prepareSync(): { request: SyncRequest; accept(reply: RunReply): boolean } {
    const drivers = [...this.drivers.values()];
    const ends = drivers.map(({ samples }) => samples.end);
    const reports = drivers.map((driver) => driver.report(this.instance));
    const askedAtMs = performance.now();
    const { instance, running, coordinator } = this;
    const accept = (reply: RunReply): boolean => {
      const known = reply.coordinator === coordinator;
      this.coordinator = reply.coordinator;
      for (const [at, { samples }] of drivers.entries()) samples.deliveredUpTo(known ? ends[at]! : 0);
      if (reply.attempt !== running?.attempt) this.begin(reply, performance.now() - askedAtMs);
      for (const assignment of reply.assignments) this.plant(assignment, reply.folder);
      this.releaseEarly();
      return running !== undefined && (!known || reply.assignments.length > 0);
    };
    return { request: { instance, ids: this.options.ids, running, coordinator, reports }, accept };
  }

  stop(): void {
    for (const driver of this.drivers.values()) driver.stop();
    this.drivers.clear();
  }

  private begin({ attempt, folder, startedAtEpochMs, elapsedMs }: RunReply, roundTripMs: number): void {
    this.stop();
    this.running = { attempt, folder };
    // The wall clock is the better guide, as far as the reply's own age bears it out: machines' clocks may differ.
    const byWallClockMs = Date.now() - startedAtEpochMs;
    this.originMs = performance.now() - Math.min(Math.max(byWallClockMs, elapsedMs), elapsedMs + roundTripMs);
  }

  private plant(assignment: Assignment, folder: string): void {
    const { id } = assignment.topology;
    const driver = this.drivers.get(id);
    if (driver) {
      driver.assign(assignment);
      return;
    }
    const { runs, plugIn, echo } = this.options;
    const algorithm = methodNamed(assignment.algorithm) ?? plugIn;
    if (!algorithm)
      throw new InputError(
        `the run uses the plug-in ${basename(assignment.algorithm)}: start station ${id} with --algorithm and its path`,
      );
    if (folder !== basename(folder) || folder === '..')
      throw new InputError(`the coordinator's folder "${folder}" is not a plain name`);
    const file = new LogFile(runs === undefined ? undefined : logPath(join(runs, folder), id), echo);
    this.drivers.set(id, new Driver(assignment, file, { ...this.place, algorithm, nowMs: this.nowMs }));
  }

  private deliver(id: string, bytes: Uint8Array): void {
    const message = decodeMessage(bytes);
    const driver = this.drivers.get(id);
    if (driver && (!message || message.attempt <= driver.host.assignment.attempt)) {
      driver.receive(message ?? bytes);
      return;
    }
    const early = this.early.get(id)!;
    if (early.push({ arrival: message ?? bytes, atMs: performance.now() }) <= MOST_EARLY) return;
    const oldest = early.shift()!;
    driver?.receive(oldest.arrival);
  }

  private releaseEarly(): void {
    for (const [id, driver] of this.drivers) {
      const early = this.early.get(id)!;
      for (const entry of early.splice(0)) {
        const ahead = 'attempt' in entry.arrival && entry.arrival.attempt > driver.host.assignment.attempt;
        if (ahead && performance.now() - entry.atMs < EARLY_PATIENCE_MS) early.push(entry);
        else driver.receive(entry.arrival);
      }
    }
  }
}
