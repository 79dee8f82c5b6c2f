import type { Assignment, Report, Sample } from '@faircell/wire';
import { Host, type HostSurroundings } from '../host/host.ts';
import { type Arrival, EarlyMessages, isFromLaterAttempt } from './early-messages.ts';
import { RunClock } from './run-clock.ts';
import { Samples } from './samples.ts';

/** What a station is given to work with for one attempt. */
export type Equipment = Omit<HostSurroundings, 'sample'>;

/** What a member tells its group, so that the group never has to look at all of its members. */
export interface MemberNews {
  /** It has something to report. This is said once between two reports. */
  changed(member: Member): void;
  holdsEarlyMessages(member: Member): void;
  startedWork(): void;
  stoppedWork(nowMs: number): void;
}

/** One station's place in a process, through all attempts. Its times are those of the process's wall clock. */
export class Member {
  /** Undefined until the station has an assignment. */
  host: Host | undefined;
  private clock = new RunClock();
  private samples = new Samples();
  private readonly early = new EarlyMessages();
  private unreported = false;
  private working = false;

  constructor(
    readonly id: string,
    private readonly news: MemberNews,
  ) {}

  get holdsEarlyMessages(): boolean {
    return !this.early.isEmpty;
  }

  /** Starts on a new attempt, with no memory of the last. */
  begin(assignment: Assignment, equipment: Equipment, clock: RunClock, samples: Samples, nowMs: number): void {
    this.clock = clock;
    this.samples = samples;
    const sample = (taken: Sample): void => samples.add(taken);
    this.host = new Host(assignment, { ...equipment, sample }, clock.runMs(nowMs));
    this.noteChange();
  }

  /** The coordinator repeats an assignment until a report confirms it, so even a known one calls for a report. */
  assign(assignment: Assignment, nowMs: number): void {
    const host = this.host!;
    if (assignment.revision !== host.assignment.revision) host.assign(assignment, this.clock.runMs(nowMs));
    this.noteChange();
  }

  /** Tells whether a tick is now due. */
  receive(arrival: Arrival, nowMs: number): boolean {
    if (this.host && !isFromLaterAttempt(arrival, this.host.assignment.attempt)) return this.deliver(arrival, nowMs);
    const crowdedOut = this.early.hold(arrival, nowMs);
    this.news.holdsEarlyMessages(this);
    return crowdedOut !== undefined && this.deliver(crowdedOut, nowMs);
  }

  /** Tells whether a tick is now due. */
  receiveEarlyMessages(nowMs: number): boolean {
    const arrivals = this.host ? this.early.release(this.host.assignment.attempt, nowMs) : [];
    for (const arrival of arrivals) this.deliver(arrival, nowMs);
    return arrivals.length > 0;
  }

  /** Does what is due, and returns when it next has something to do. */
  tick(nowMs: number): number {
    const { host, clock } = this;
    if (!host) return Number.POSITIVE_INFINITY;
    const nextMs = clock.wallMs(host.tick(clock.runMs(nowMs)));
    this.noteChange();
    const working = host.station !== undefined && !host.station.settled;
    if (working === this.working) return nextMs;
    this.working = working;
    if (working) this.news.startedWork();
    else this.news.stoppedWork(nowMs);
    return nextMs;
  }

  handInReport(which: 'new' | 'all', sender: Pick<Report, 'instance' | 'pid'>, nowMs: number): Report {
    this.unreported = false;
    const state = this.host!.report(this.clock.runMs(nowMs));
    return Object.assign(state, sender, { samples: this.samples.handOver(which) });
  }

  private deliver(arrival: Arrival, nowMs: number): boolean {
    if (!this.host) return false;
    this.noteChange();
    return this.host.receive(arrival, this.clock.runMs(nowMs));
  }

  private noteChange(): void {
    if (this.unreported) return;
    this.unreported = true;
    this.news.changed(this);
  }
}
