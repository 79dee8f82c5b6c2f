import { type Condition, conditionAt, faultsOfStation } from '@faircell/faults';
import type { Discarded, Report } from '@faircell/metrics';
import { type Algorithm, decodeMessage, type Message, type Outlet, Station, type StoryEvent } from '@faircell/protocol';
import type { Seed } from '../seed.ts';
import type { StationLog } from './log.ts';
import { Outbound, type Transmit } from './outbound.ts';

/** Messages that wait for a stopped station, as they would in its socket. Older ones give way. */
export const MOST_WAITING = 4096;

export interface HostSurroundings {
  algorithm: Algorithm;
  transmit: Transmit;
  log: StationLog;
  /** Each round's load, for the metrics. */
  sample(round: number, timeMs: number, load: number): void;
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
  private startedAtMs = 0;
  private settledAtMs: number | undefined;

  constructor(
    public seed: Seed,
    private readonly around: HostSurroundings,
    private nowMs: number,
  ) {
    this.outbound = new Outbound(seed.slice.id, seed.faultSeed, around.transmit);
    this.outlet = {
      send: (to, message, resent) => {
        const passed = this.outbound.send(to, message, resent, this.nowMs);
        around.log.message('sent', to, message, passed ? 'sent' : 'dropped by a fault', this.nowMs);
      },
      tell: (story) => this.tell(story),
    };
    this.reseed(seed, nowMs);
  }

  /** Messages held back or waiting. */
  get queued(): number {
    return this.outbound.heldCount + this.waiting.length;
  }

  get isStopped(): boolean {
    return this.condition.state === 'stopped';
  }

  reseed(seed: Seed, nowMs: number): void {
    const resliced = seed.sliceRevision !== this.seed.sliceRevision;
    this.seed = seed;
    this.nowMs = nowMs;
    this.around.log.setLevel(seed.logLevel);
    this.outbound.setFaults(seed.faults);
    this.station?.setPace(seed.settings.paceMs);
    if (resliced) this.station?.reseed(seed.slice, nowMs);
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
    const { station, seed } = this;
    return {
      id: seed.slice.id,
      revision: seed.revision,
      sliceRevision: seed.sliceRevision,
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
    const { seed, nowMs } = this;
    const condition = conditionAt(faultsOfStation(seed.faults, seed.slice.id), nowMs);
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
      this.station = new Station(seed, this.around.algorithm, this.outlet, nowMs);
    }
    if (condition.state === 'running') for (const arrival of this.waiting.splice(0)) this.receive(arrival, nowMs);
  }

  private tell(story: StoryEvent): void {
    const { nowMs } = this;
    if (story.kind === 'settled') this.settledAtMs = nowMs;
    else if (story.kind === 'woke') this.settledAtMs = undefined;
    if (story.kind !== 'settled' && story.kind !== 'woke' && 'load' in story)
      this.around.sample(story.round, nowMs, story.load);
    this.around.log.tell(story, nowMs);
  }
}
