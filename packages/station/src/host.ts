import { type Condition, conditionAt, faultsOfStation } from '@faircell/faults';
import type { Algorithm } from '@faircell/methods';
import type { Assignment, Discarded, Report } from '@faircell/wire';
import { decodeMessage, encodeMessage, type Message, type Sample } from '@faircell/wire';
import type { StationLog } from './log.ts';
import { Outbound, type Transmit } from './outbound.ts';
import { sliceOf } from './slice.ts';
import { type Outlet, Station } from './station.ts';
import type { StoryEvent } from './story.ts';

/** Messages that wait for a stopped station, as they would in its socket. Older ones give way. */
export const MOST_WAITING = 4096;

export interface HostSurroundings {
  algorithm: Algorithm;
  transmit: Transmit;
  log: StationLog;
  /** For the measures. The sample is valid only during the call. */
  sample(sample: Sample): void;
}

/**
 * One station with the faults around it, for one attempt. It has no I/O or clock of its own: the station service and
 * the simulator both drive it, so an experiment means the same in both.
 */
export class Host {
  station: Station | undefined;
  private readonly outbound: Outbound;
  private readonly outlet: Outlet;
  private readonly discarded: Discarded = { undecodable: 0, stale: 0, foreign: 0 };
  private condition!: Condition;
  private waiting: (Message | Uint8Array)[] = [];
  private sent = 0;
  private bytes = 0;
  private startedAtMs = 0;
  private settledAtMs: number | undefined;

  constructor(
    public assignment: Assignment,
    private readonly around: HostSurroundings,
    private nowMs: number,
  ) {
    this.outbound = new Outbound(assignment.topology.id, assignment.seed, around.transmit);
    this.outlet = {
      send: (to, message, resent) => {
        this.sent++;
        this.bytes += encodeMessage(message).length;
        const passed = this.outbound.send(to, message, resent, this.nowMs);
        around.log.message('sent', to, message, passed ? 'sent' : 'dropped by a fault', this.nowMs);
      },
      tell: (story) => this.tell(story),
    };
    this.assign(assignment, nowMs);
  }

  /** Messages held back or waiting. */
  get queued(): number {
    return this.outbound.heldCount + this.waiting.length;
  }

  get isStopped(): boolean {
    return this.condition.state === 'stopped';
  }

  assign(assignment: Assignment, nowMs: number): void {
    const resliced = JSON.stringify(sliceOf(assignment)) !== JSON.stringify(sliceOf(this.assignment));
    this.assignment = assignment;
    this.nowMs = nowMs;
    this.around.log.setLevel(assignment.logLevel);
    this.outbound.setFaults(assignment.faults);
    this.station?.setPace(assignment.settings.paceMs);
    if (resliced) this.station?.reseed(sliceOf(assignment), nowMs);
    this.updateCondition();
  }

  /** Tells whether a tick is now due. */
  receive(arrival: Message | Uint8Array, nowMs: number): boolean {
    this.advanceClock(nowMs);
    if (this.isStopped && this.waiting.push(arrival) > MOST_WAITING) this.waiting.splice(0, MOST_WAITING / 2);
    if (this.isStopped || !this.station) return false;
    const message = arrival instanceof Uint8Array ? decodeMessage(arrival) : arrival;
    const reception = message ? this.station.receive(message, nowMs) : 'undecodable';
    if (reception !== 'accepted') this.discarded[reception]++;
    if (message) this.around.log.message('received', message.from, message, reception, nowMs);
    if (reception === 'undecodable' || reception === 'foreign') {
      // The first says what is wrong. After it, powers of two show that it goes on without flooding the log.
      const count = this.discarded[reception];
      const level = (count & (count - 1)) === 0 ? 'warn' : 'debug';
      this.around.log.note(level, nowMs, 'discarded', `dropped ${reception} message number ${count}`, {
        reason: reception,
        count,
      });
    }
    return !message || !this.station.onlyWaitsAfter(message.from);
  }

  /** Does what is due, and returns when it next has something to do. */
  tick(nowMs: number): number {
    this.advanceClock(nowMs);
    if (!this.station || this.isStopped) return this.condition.untilMs;
    const stationMs = this.station.tick(nowMs);
    return Math.min(stationMs, this.outbound.flush(nowMs), this.condition.untilMs);
  }

  report(nowMs: number): Omit<Report, 'instance' | 'samples'> {
    this.advanceClock(nowMs);
    const { station, assignment } = this;
    return {
      id: assignment.topology.id,
      revision: assignment.revision,
      topologyRevision: assignment.topologyRevision,
      bytes: this.bytes,
      atMs: nowMs,
      links: this.outbound.counts(),
      discarded: { ...this.discarded },
      life: station && {
        startedAtMs: this.startedAtMs,
        round: station.round,
        load: station.view.own.load,
        residual: station.residual,
        settledAtMs: this.settledAtMs,
        inLockStep: station.inLockStep,
        amounts: station.amounts(),
        lost: station.lostNeighbours(),
        silent: station.silentNeighbours(),
      },
    };
  }

  private advanceClock(nowMs: number): void {
    this.nowMs = nowMs;
    if (nowMs >= this.condition.untilMs) this.updateCondition();
  }

  private updateCondition(): void {
    const { assignment, nowMs } = this;
    const condition = conditionAt(faultsOfStation(assignment.faults, assignment.topology.id), nowMs);
    this.condition = condition;
    if (this.station && (condition.state === 'crashed' || condition.wipedAtMs > this.startedAtMs)) {
      this.around.log.note('warn', nowMs, 'crashed', 'crashed: its state is gone');
      this.station = undefined;
      this.settledAtMs = undefined;
      this.waiting = [];
      this.outbound.forgetHeld();
    }
    if (!this.station && condition.state !== 'crashed') {
      this.startedAtMs = nowMs;
      this.station = new Station(
        { ...assignment, slice: sliceOf(assignment) },
        this.around.algorithm,
        this.outlet,
        nowMs,
      );
    }
    if (condition.state === 'running') for (const arrival of this.waiting.splice(0)) this.receive(arrival, nowMs);
  }

  private tell(story: StoryEvent): void {
    const { nowMs } = this;
    if (story.kind === 'settled') this.settledAtMs = nowMs;
    else if (story.kind === 'woke') this.settledAtMs = undefined;
    if (story.kind !== 'settled' && story.kind !== 'woke' && 'load' in story)
      this.around.sample({
        round: story.round,
        timeMs: nowMs,
        load: story.load,
        sent: this.sent,
        bytes: this.bytes,
        topologyRevision: this.assignment.topologyRevision,
        amounts:
          this.station?.amounts() ??
          sliceOf(this.assignment).buckets.map(({ others, demand }) => demand / (others.length + 1)),
      });
    this.around.log.tell(story, nowMs);
  }
}
