import { type Condition, OwnFaults } from '@faircell/faults';
import type { Method } from '@faircell/methods';
import { type Assignment, type Discarded, decodeMessage, type Message, type Report, type Sample } from '@faircell/wire';
import type { StationLog } from '../log/log.ts';
import { Narrator } from '../log/narrator.ts';
import { type Outlet, Station } from '../station.ts';
import type { StoryEvent } from '../story.ts';
import { Outbound, type Transmit } from './outbound.ts';

/** Messages that wait for a stopped station, as they would in its socket. Older ones give way. */
export const MOST_WAITING = 4096;

export interface HostSurroundings {
  algorithm: Method;
  transmit: Transmit;
  log: StationLog;
  /** For the measures. The sample is valid only during the call. */
  sample(sample: Sample): void;
}

/**
 * One station with the faults around it, for one attempt. It has no I/O or clock of its own: the station service and
 * the simulator both drive it, so an experiment means the same in both.
 */
export class Host implements Outlet {
  /** Undefined while it is crashed. */
  station: Station | undefined = undefined;
  private readonly outbound: Outbound;
  private readonly narrator: Narrator;
  private readonly discarded: Discarded = { undecodable: 0, stale: 0, foreign: 0 };
  private ownFaults: OwnFaults;
  private condition!: Condition;
  private waiting: (Message | Uint8Array)[] = [];
  private startedAtMs = 0;
  private restedAtMs = 0;

  constructor(
    public assignment: Assignment,
    private readonly around: HostSurroundings,
    private nowMs: number,
  ) {
    this.outbound = new Outbound(assignment.topology.id, assignment.seed, assignment.faults, around.transmit);
    this.ownFaults = new OwnFaults(assignment.topology.id, assignment.faults);
    around.log.setLevel(assignment.logLevel);
    this.narrator = new Narrator(around.log, this.outbound.links);
    this.updateCondition();
  }

  /** Messages held back or waiting. */
  get queued(): number {
    return this.outbound.heldCount + this.waiting.length;
  }

  get isStopped(): boolean {
    return this.condition.state === 'stopped';
  }

  assign(assignment: Assignment, nowMs: number): void {
    const sameFaults = assignment.faults === this.assignment.faults;
    this.assignment = assignment;
    this.advanceClock(nowMs);
    this.around.log.setLevel(assignment.logLevel);
    this.station?.assign(assignment, nowMs);
    if (sameFaults) return;
    this.outbound.setFaults(assignment.faults);
    this.ownFaults = new OwnFaults(assignment.topology.id, assignment.faults);
    this.updateCondition();
  }

  /** Tells whether a tick is now due. */
  receive(arrival: Message | Uint8Array, nowMs: number): boolean {
    this.advanceClock(nowMs);
    const { station } = this;
    if (this.isStopped && this.waiting.push(arrival) > MOST_WAITING) this.waiting.splice(0, MOST_WAITING / 2);
    if (this.isStopped || !station) return false;
    const { dueAtMs } = station;
    const message = arrival instanceof Uint8Array ? decodeMessage(arrival) : arrival;
    const reception = message ? station.receive(message, nowMs) : 'undecodable';
    if (reception !== 'accepted') this.discarded[reception]++;
    this.narrator.received(message, reception, this.discarded, nowMs);
    return station.dueAtMs < dueAtMs || station.dueAtMs <= nowMs;
  }

  /** Does what is due, and returns when it next has something to do. */
  tick(nowMs: number): number {
    this.advanceClock(nowMs);
    const { station } = this;
    if (!station || this.isStopped) return this.condition.untilMs;
    if (station.dueAtMs <= nowMs) station.tick(nowMs);
    this.narrator.passTime(nowMs);
    return Math.min(station.dueAtMs, this.outbound.flush(nowMs), this.condition.untilMs);
  }

  /** Ends the log with the totals for each neighbour. */
  finish(nowMs = this.nowMs): void {
    this.narrator.finish(nowMs);
  }

  /** The state as of the last tick. */
  report(nowMs: number): Omit<Report, 'instance' | 'samples'> {
    const { station, assignment, outbound } = this;
    return {
      id: assignment.topology.id,
      revision: assignment.revision,
      topologyRevision: assignment.topologyRevision,
      atMs: nowMs,
      bytes: outbound.bytes,
      links: outbound.counts(),
      discarded: { ...this.discarded },
      life: station && {
        startedAtMs: this.startedAtMs,
        round: station.round,
        load: station.table.own.load,
        residual: station.residual,
        settledAtMs: station.settled ? this.restedAtMs : undefined,
        inLockStep: station.inLockStep,
        amounts: listOf(station.amounts()),
        lost: station.lostNeighbours(),
        silent: station.silentNeighbours(),
      },
    };
  }

  /** The station's outlet for messages. */
  send(to: string, message: Message, resent: boolean): void {
    const passed = this.outbound.send(to, message, resent, this.nowMs);
    this.narrator.sent(to, message, resent, passed, this.nowMs);
  }

  /** The station's outlet for its story. */
  tell(event: StoryEvent): void {
    if (event.kind === 'settled') this.restedAtMs = this.nowMs;
    else if (event.kind !== 'woke' && 'load' in event) this.takeSample();
    this.narrator.tell(event, this.nowMs);
  }

  private takeSample(): void {
    const { station, outbound } = this;
    if (!station) return;
    this.around.sample({
      round: station.round,
      timeMs: this.nowMs,
      load: station.table.own.load,
      sent: outbound.sent,
      bytes: outbound.bytes,
      topologyRevision: this.assignment.topologyRevision,
      amounts: station.amounts(),
    });
  }

  private advanceClock(nowMs: number): void {
    this.nowMs = nowMs;
    if (nowMs >= this.condition.untilMs) this.updateCondition();
  }

  private updateCondition(): void {
    const { assignment, nowMs } = this;
    const condition = this.ownFaults.advance(nowMs);
    this.condition = condition;
    if (this.station && (condition.state === 'crashed' || condition.wipedAtMs > this.startedAtMs)) {
      this.narrator.crashed(nowMs);
      this.station = undefined;
      this.waiting = [];
      this.outbound.forgetHeld();
    }
    if (!this.station && condition.state !== 'crashed') {
      this.startedAtMs = nowMs;
      this.station = new Station(assignment, this.around.algorithm, this, nowMs);
      this.takeSample();
    }
    if (condition.state === 'running') for (const arrival of this.waiting.splice(0)) this.receive(arrival, nowMs);
  }
}

/** `Array.from` takes ten times as long over a typed array. */
function listOf(values: ArrayLike<number>): number[] {
  const list: number[] = [];
  for (let at = 0; at < values.length; at++) list.push(values[at]!);
  return list;
}
