import type { Table } from '@faircell/methods';
import type { StationSettings, Update } from '@faircell/wire';
import type { Link } from '../link/link.ts';
import type { Neighbourhood } from '../neighbourhood/neighbourhood.ts';
import { absorb, numbersForAll, updateFor } from '../neighbourhood/updates.ts';
import type { StoryEvent } from '../story.ts';
import { Calm, calmToRest, quietResidual } from './calm.ts';
import { compute } from './computation.ts';
import { leastRoundMs, timeoutMs } from './free-running.ts';
import { residualOf } from './residual.ts';
import { Wait } from './wait.ts';

/** A station with no live neighbour has no message to wait for, so this paces it while its demand moves. */
const LONE_ROUND_MS = 100;

/** When a station computes its next round, with which updates, and when it rests. */
export class Rounds {
  round = 0;
  residual = 1;
  resting = false;
  /** Rounds use exactly their own updates. Under `proceed` that lasts until something first goes missing. */
  inLockStep = true;
  /** The links that work both ways. */
  live: readonly Link[] = [];
  private readonly calm = new Calm();
  private readonly wait = new Wait();
  /** Something has arrived or been computed since the residual was last checked for resting. */
  private unchecked = true;

  constructor(
    private readonly neighbourhood: Neighbourhood,
    private readonly step: (table: Table) => void,
    private readonly settings: Readonly<StationSettings>,
    private readonly listener: { tell(event: StoryEvent): void },
    private steppedAtMs: number,
  ) {}

  get awaitsUpdates(): boolean {
    return this.inLockStep && !this.resting && this.wait.missing > 0;
  }

  /** Links have come, gone or been reopened, so no calm so far counts. */
  setLive(live: readonly Link[], nowMs: number): void {
    this.live = live;
    this.beginWait(nowMs);
    this.disturb();
  }

  disturb(): void {
    this.calm.reset();
    this.unchecked = true;
    this.setResting(false);
  }

  leaveLockStep(): void {
    this.inLockStep = false;
  }

  /** After a restart or a partition, the side that is behind takes on the other's round number and keeps its state. */
  skipTo(round: number, nowMs: number): void {
    this.round = round;
    for (const link of this.live) link.skipTo(round);
    this.setLive(this.live, nowMs);
  }

  /** Keeps a live neighbour's update if a round can still use it, and tells whether it did. */
  take(link: Link, update: Update | undefined, nowMs: number): boolean {
    const { inbox } = link;
    if (!update || update.round < (this.inLockStep ? this.round : inbox.newestRound + 1)) return false;
    if (!inbox.keep(update)) return false;
    if (update.round === this.round) this.wait.noteArrival(link, nowMs);
    this.unchecked = true;
    return true;
  }

  /** The last of a neighbour's rounds that this station does not need again. */
  ackFor({ inbox }: Link): number {
    const { round } = this;
    if (!this.inLockStep) return inbox.newestRound;
    if (!inbox.updateOf(round)) return round - 1;
    return inbox.updateOf(round + 1) ? round + 1 : round;
  }

  /** For how long the next round has been waiting for this neighbour. */
  heldUpMsBy(link: Link, nowMs: number): number {
    return this.awaitsUpdates && !this.updateOf(link) ? this.wait.lastedMs(nowMs) : 0;
  }

  /** Decides whether the station rests. It does not while its demand moves. */
  review(demandMoves: boolean, nowMs: number): void {
    if (demandMoves) this.calm.reset();
    let working = demandMoves || this.wantsRound();
    if (!working && this.unchecked) {
      this.checkFinalState();
      working = this.wantsRound();
    }
    this.setResting(!working);
    if (!this.awaitsUpdates || !this.wait.isNews(nowMs) || this.hasRunOut) return;
    this.wait.noteTold();
    this.listener.tell({ kind: 'waiting', round: this.round, neighbours: this.missing().map(({ id }) => id) });
  }

  nextRoundAtMs(lossy: boolean): number {
    const { live, steppedAtMs } = this;
    const { paceMs, onLoss } = this.settings;
    if (this.resting || this.hasRunOut) return Number.POSITIVE_INFINITY;
    if (live.length === 0) return steppedAtMs + (paceMs || LONE_ROUND_MS);
    if (this.inLockStep && this.wait.missing === 0) return steppedAtMs + paceMs;
    if (onLoss === 'wait') return Number.POSITIVE_INFINITY;
    const leastMs = this.inLockStep ? paceMs : Math.max(paceMs, leastRoundMs(live, this.idleRounds()));
    const missing = this.missing();
    if (missing.length === 0) return steppedAtMs + leastMs;
    return steppedAtMs + Math.max(leastMs, paceMs + timeoutMs(live, missing, lossy, steppedAtMs));
  }

  /** Computes a round from the updates that are there, and offers its own to every live neighbour. */
  advance(demandMoved: boolean, nowMs: number): void {
    const { neighbourhood, live, wait } = this;
    const timedOut = this.inLockStep && wait.missing === 0 ? NO_LINKS : this.missing();
    if (timedOut.length > 0) {
      this.leaveLockStep();
      this.listener.tell({ kind: 'timeout', round: this.round, neighbours: timedOut.map(({ id }) => id) });
    }
    let leastNearby = this.calm.rounds;
    for (const link of live) {
      const { inbox } = link;
      const update = this.updateOf(link);
      absorb(neighbourhood, link.overlap, update);
      leastNearby = Math.min(leastNearby, update ? update.calm : inbox.calm);
      inbox.dropUpTo(this.inLockStep ? this.round : inbox.newestRound);
    }

    const round = ++this.round;
    this.residual = compute(neighbourhood, this.step, round);
    this.calm.noteRound(!demandMoved && this.isQuiet, leastNearby);
    this.steppedAtMs = nowMs;
    this.unchecked = true;

    const common = numbersForAll(neighbourhood);
    for (const link of live) link.offer(updateFor(neighbourhood, link.overlap, round, this.calm.rounds, common));
    const { load } = neighbourhood.table.own;
    const heldUpBy = this.inLockStep ? wait.heldUpBy?.id : undefined;
    this.listener.tell({ kind: 'round', round, load, residual: this.residual, heldUpBy, heldUpMs: wait.heldUpMs });
    this.beginWait(nowMs + this.settings.paceMs);
  }

  private get hasRunOut(): boolean {
    return this.settings.maxRounds !== undefined && this.round >= this.settings.maxRounds;
  }

  private get isQuiet(): boolean {
    return this.residual <= quietResidual(this.settings.tolerance, this.neighbourhood.table.diameter);
  }

  /** A station rests when all is calm, and wakes for a neighbour that goes on. So all end in the same round. */
  private wantsRound(): boolean {
    const enough = calmToRest(this.neighbourhood.table.diameter);
    if (this.live.length === 0) return false;
    if (this.calm.rounds < enough || (this.inLockStep && this.wait.missing > 0)) return true;
    for (const link of this.live) {
      if (link.inbox.calm < enough || (this.inLockStep && link.round > this.round)) return true;
    }
    return false;
  }

  /** A round's residual is about the state before it. The state that a station rests on must pass as well. */
  private checkFinalState(): void {
    this.unchecked = false;
    for (const link of this.live) absorb(this.neighbourhood, link.overlap, this.updateOf(link));
    this.residual = residualOf(this.neighbourhood);
    if (!this.isQuiet) this.calm.reset();
  }

  private idleRounds(): number {
    const leastCalm = this.live.reduce((least, { inbox }) => Math.min(least, inbox.calm), this.calm.rounds);
    return leastCalm + 1 === this.calm.rounds ? this.calm.idleRounds : 0;
  }

  private updateOf({ inbox }: Link): Update | undefined {
    return this.inLockStep ? inbox.updateOf(this.round) : inbox.newer;
  }

  /** Out of lock-step, a neighbour that is calm enough to rest owes no update. */
  private missing(): Link[] {
    const enough = calmToRest(this.neighbourhood.table.diameter);
    return this.live.filter((link) => !this.updateOf(link) && (this.inLockStep || link.inbox.calm < enough));
  }

  private beginWait(sinceMs: number): void {
    let missing = 0;
    for (const { inbox } of this.live) if (!inbox.updateOf(this.round)) missing++;
    this.wait.begin(missing, sinceMs);
  }

  private setResting(resting: boolean): void {
    if (resting === this.resting) return;
    this.resting = resting;
    const { round, residual } = this;
    const { load } = this.neighbourhood.table.own;
    this.listener.tell({ kind: resting ? 'settled' : 'woke', round, load, residual });
  }
}

const NO_LINKS: readonly Link[] = [];
