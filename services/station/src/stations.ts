import { randomUUID } from 'node:crypto';
import { basename, join } from 'node:path';
import { type Method, methodNamed } from '@faircell/methods';
import { InputError, messageOf } from '@faircell/model';
import { logPath } from '@faircell/runs';
import { type Arrival, type Equipment, fillingOf, Group, type Member, StationLog } from '@faircell/station';
import { type Bus, NoAnswerError, type Subjects } from '@faircell/transport';
import {
  type Assignment,
  decodeMessage,
  encodeMessage,
  type Inspection,
  type SyncReply,
  type SyncRequest,
} from '@faircell/wire';
import { Driver } from './driver.ts';
import { LogFile } from './log-file.ts';

export interface StationsOptions {
  ids: string[];
  /** The folder that holds runs' folders. Without it, no log file is written. */
  runs?: string;
  /** An assignment only says that a plug-in is wanted: the code must come from whoever starts the process. */
  plugIn?: Method;
  echo?(line: string): void;
}

/** The group repeats a request much sooner, but a busy coordinator's late answer still counts. */
const REPLY_PATIENCE_MS = 60_000;
const FAREWELL_PATIENCE_MS = 4000;

const startedAtMs = performance.timeOrigin;
const nowMs = (): number => startedAtMs + performance.now();

/** Drives the stations of one process with NATS, the wall clock and the disk. */
export class Stations {
  private readonly group: Group;
  private readonly drivers = new Map<Member, Driver>();
  private readonly logs = new Map<string, { log: StationLog; file: LogFile }>();
  private readonly subjectOf = new Map<string, string>();
  private alarm: NodeJS.Timeout | undefined;
  private ended = false;

  constructor(
    private readonly options: StationsOptions,
    private readonly bus: Bus,
    private readonly subjects: Subjects,
    private readonly onError: (error: unknown) => void,
  ) {
    this.group = new Group(options.ids, {
      instance: randomUUID(),
      pid: process.pid,
      equip: (assignment, folder) => this.equip(assignment, folder),
      wake: (member) => this.drivers.get(member)!.wake(),
      ask: (request) => this.ask(request),
      setAlarm: (atMs) => {
        clearTimeout(this.alarm);
        this.alarm = setTimeout(() => this.sync(), Math.max(1, atMs - nowMs()));
      },
    });
    for (const member of this.group.members.values()) this.connect(member);
    bus.subscribe(subjects.nudge, (fromNewCoordinator) => {
      if (fromNewCoordinator.length > 0) this.sync();
      else if (!this.ended) this.group.hurry(nowMs());
    });
    bus.onConnection = (connected) => {
      if (connected) this.tellAll('warn', 'reconnected', 'NATS is back');
      else this.tellAll('warn', 'disconnected', 'lost NATS: waiting for it');
      for (const driver of this.drivers.values()) driver.wake();
      this.sync();
    };
  }

  sync(): void {
    if (!this.ended) this.group.sync(nowMs());
  }

  /** Stops the stations, and tells their logs and the coordinator why. */
  async fail(error: unknown): Promise<void> {
    const failure = { message: messageOf(error), badInput: error instanceof InputError };
    const request = { ...this.group.openRequest(nowMs()), failure };
    try {
      this.tellAll('error', 'failed', failure.message);
    } catch {
      // The log itself may be what failed.
    }
    this.stop();
    await this.bus.call(this.subjects.sync, request, FAREWELL_PATIENCE_MS).catch(unlessNoAnswer);
  }

  /** Ends each log with its totals, as the process exits. */
  finish(): void {
    if (this.ended) return;
    for (const { host } of this.group.members.values()) host?.finish(this.group.runMs(nowMs()));
  }

  stop(): void {
    this.ended = true;
    clearTimeout(this.alarm);
    for (const driver of this.drivers.values()) driver.stop();
    for (const { file } of this.logs.values()) file.close();
    this.logs.clear();
  }

  private connect(member: Member): void {
    const { bus, subjects, onError } = this;
    const driver = new Driver(member, { nowMs, mayTick: () => bus.connected && !this.ended, onError });
    this.drivers.set(member, driver);
    bus.subscribe(subjects.station(member.id), (bytes) => {
      if (!this.ended && member.receive(decodeMessage(bytes) ?? bytes, nowMs())) driver.wake();
    });
    bus.serve(subjects.inspect(member.id), (): Inspection => {
      const file = this.logs.get(member.id)?.file;
      return { log: file?.latest() ?? [], logCount: file?.count ?? 0, filling: member.host && fillingOf(member.host) };
    });
  }

  private ask(request: SyncRequest): void {
    this.bus
      .call<SyncReply>(this.subjects.sync, request, REPLY_PATIENCE_MS)
      .then((reply) => this.ended || this.group.hear(reply, nowMs()), unlessNoAnswer)
      .catch(this.onError);
  }

  private equip({ topology: { id }, algorithm: name }: Assignment, folder: string): Equipment {
    const { runs, plugIn, echo } = this.options;
    const algorithm = methodNamed(name) ?? plugIn;
    if (!algorithm)
      throw new InputError(
        `the run uses the plug-in ${basename(name)}: start station ${id} with --algorithm and its path`,
      );
    if (folder !== basename(folder) || folder === '..')
      throw new InputError(`the coordinator's folder "${folder}" is not a plain name`);
    const file = new LogFile(runs === undefined ? undefined : logPath(join(runs, folder), id), echo);
    const log = new StationLog(id, file);
    // After a restart of the testbed, the log of the attempt before ends here.
    this.group.members.get(id)?.host?.finish();
    this.logs.get(id)?.file.close();
    this.logs.set(id, { log, file });
    return { algorithm, log, transmit: this.transmit };
  }

  private readonly transmit = (to: string, message: Arrival): void => {
    if (!this.subjectOf.has(to)) this.subjectOf.set(to, this.subjects.station(to));
    this.bus.publish(this.subjectOf.get(to)!, message instanceof Uint8Array ? message : encodeMessage(message));
  };

  private tellAll(level: 'warn' | 'error', event: string, text: string): void {
    for (const { log } of this.logs.values()) log.note(level, this.group.runMs(nowMs()), event, text);
  }
}

function unlessNoAnswer(error: unknown): void {
  if (!(error instanceof NoAnswerError)) throw error;
}
