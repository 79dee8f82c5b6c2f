import type { Algorithm } from '@faircell/methods';
import { fillingOf, Host, StationLog } from '@faircell/station';
import type { Bus, Subjects } from '@faircell/transport';
import type { Report, Sample } from '@faircell/wire';
import { type Assignment, encodeMessage, type Inspection, type Message } from '@faircell/wire';
import type { LogFile } from './log-file.ts';
import { Samples } from './samples.ts';

/** What the stations of one process share during one attempt. */
export interface Workplace {
  bus: Bus;
  subjects: Subjects;
  algorithm: Algorithm;
  /** The run's clock. */
  nowMs(): number;
  onSettled(): void;
  onError(error: unknown): void;
}

/** Node's timers overflow beyond 2^31 ms. */
const LONGEST_TIMER_MS = 60_000;

/** Drives one station with NATS and the wall clock. */
export class Driver {
  readonly samples = new Samples();
  readonly log: StationLog;
  readonly host: Host;
  private readonly subjectOf = new Map<string, string>();
  private timer: NodeJS.Timeout | undefined;
  private timerAtMs = Number.POSITIVE_INFINITY;
  private tickQueued = false;
  private stopped = false;

  constructor(
    assignment: Assignment,
    private readonly file: LogFile,
    private readonly place: Workplace,
  ) {
    this.log = new StationLog(assignment.topology.id, file);
    const sample = (taken: Sample): void => this.samples.add(taken);
    this.host = new Host(
      assignment,
      { algorithm: place.algorithm, transmit: this.transmit, log: this.log, sample },
      place.nowMs(),
    );
    this.wake();
  }

  receive(arrival: Message | Uint8Array): void {
    if (this.host.receive(arrival, this.place.nowMs())) this.wake();
  }

  assign(assignment: Assignment): void {
    this.host.assign(assignment, this.place.nowMs());
    this.wake();
  }

  /** Ticks after the input that is waiting has been read, so that a busy process does not take it for silence. */
  wake(): void {
    if (this.tickQueued) return;
    this.tickQueued = true;
    setImmediate(this.tick);
  }

  report(instance: string): Report {
    return { ...this.host.report(this.place.nowMs()), instance, pid: process.pid, samples: this.samples.undelivered() };
  }

  inspect(): Inspection {
    return { log: this.file.latest(), logCount: this.file.count, filling: fillingOf(this.host) };
  }

  stop(): void {
    this.stopped = true;
    clearTimeout(this.timer);
    this.file.close();
  }

  private readonly transmit = (to: string, message: Message | Uint8Array): void => {
    if (!this.subjectOf.has(to)) this.subjectOf.set(to, this.place.subjects.station(to));
    this.place.bus.publish(this.subjectOf.get(to)!, message instanceof Uint8Array ? message : encodeMessage(message));
  };

  private readonly tick = (): void => {
    this.tickQueued = false;
    // Without NATS, silence says nothing about the neighbours. The station is woken when it is back.
    if (this.stopped || !this.place.bus.connected) return;
    try {
      const wasSettled = this.host.station?.settled;
      const nowMs = this.place.nowMs();
      this.schedule(this.host.tick(nowMs), nowMs);
      if (this.host.station?.settled && !wasSettled) this.place.onSettled();
    } catch (error) {
      this.place.onError(error);
    }
  };

  /** An early tick is harmless, so a timer is set anew only to bring it forward. */
  private schedule(atMs: number, nowMs: number): void {
    if (atMs <= nowMs) this.wake();
    if (atMs <= nowMs || atMs >= this.timerAtMs) return;
    clearTimeout(this.timer);
    this.timerAtMs = atMs;
    this.timer = setTimeout(this.ring, Math.min(Math.ceil(atMs - nowMs), LONGEST_TIMER_MS));
  }

  private readonly ring = (): void => {
    this.timerAtMs = Number.POSITIVE_INFINITY;
    this.wake();
  };
}
