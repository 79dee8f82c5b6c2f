import type { Algorithm, StationView } from './algorithm.ts';
import { checkedStep } from './checked-step.ts';
import { type Conditions, Link } from './link.ts';
import type { Message } from './message.ts';
import { Neighbourhood } from './neighbourhood.ts';
import { residualOf, restingThreshold } from './residual.ts';
import { leastRoundMs, timeoutMs } from './rounds.ts';
import type { Slice, StationSettings } from './slice.ts';
import type { StoryEvent } from './story.ts';

/** Where a station hands what it has to send and to tell. */
export interface Outlet {
  send(to: string, message: Message, resent: boolean): void;
  tell(event: StoryEvent): void;
}

export interface StationSeed {
  attempt: number;
  slice: Slice;
  settings: StationSettings;
}

export type Reception = 'accepted' | 'stale' | 'foreign' | 'undecodable';

/** Below this gap, about a hundred messages after the last loss, a link counts as clean again. */
const NOTICEABLE_GAP = 1e-4;

/**
 * One station as a state machine, with no I/O, clock or randomness of its own. Give it messages with `receive`, then
 * call `tick`, and call `tick` again at the time that it returns.
 */
export class Station {
  round = 0;
  residual = 1;
  settled = false;
  /** Rounds use exactly their own updates. Under `proceed` that lasts until something first goes missing. */
  inLockStep = true;
  private calm = 0;
  /** Rounds in a row in which nothing moved and nothing grew calmer. */
  private idleRounds = 0;
  private steppedAtMs: number;
  private links = new Map<string, Link>();
  private live: Link[] = [];
  private readonly neighbourhood: Neighbourhood;
  private readonly step: (station: StationView) => void;
  private readonly sender: Pick<Message, 'attempt' | 'from' | 'life'>;
  private readonly settings: StationSettings;

  constructor(
    { attempt, slice, settings }: StationSeed,
    algorithm: Algorithm,
    private readonly outlet: Outlet,
    nowMs: number,
  ) {
    this.settings = { ...settings, onLoss: algorithm.onLoss ?? settings.onLoss };
    this.sender = { attempt, from: slice.id, life: Math.max(nowMs, 0) };
    this.steppedAtMs = nowMs;
    this.step = checkedStep(algorithm);
    this.neighbourhood = new Neighbourhood(slice, algorithm.valuesPerShare);
    this.relink('started', new Map(), nowMs);
  }

  get view(): StationView {
    return this.neighbourhood.view;
  }

  /** The y of each bucket of the slice, in its order. */
  amounts(): number[] {
    return this.neighbourhood.amounts();
  }

  /** Neighbours that this station has given up hearing from. */
  silentNeighbours(): string[] {
    return [...this.links.values()].filter(({ hearing }) => !hearing).map(({ id }) => id);
  }

  /** Neighbours that it does without: the silent ones, and those that do not hear it. */
  lostNeighbours(): string[] {
    return [...this.links.values()].filter(({ tie }) => !tie.alive).map(({ id }) => id);
  }

  /** Goes on from the present state with other demand or neighbours. */
  reseed(slice: Slice, nowMs: number): void {
    const layouts = new Map([...this.links].map(([id, { tie }]) => [id, tie.layout]));
    this.neighbourhood.reshape(slice);
    this.relink('reseeded', layouts, nowMs);
  }

  setPace(paceMs: number): void {
    this.settings.paceMs = paceMs;
  }

  receive(message: Message, nowMs: number): Reception {
    const link = this.links.get(message.from);
    if (!link || message.attempt > this.sender.attempt) return 'foreign';
    if (message.attempt < this.sender.attempt || message.life < link.life) return 'stale';
    const readable = message.layout === link.tie.layout;
    if (readable && !message.updates.every(({ payload }) => this.neighbourhood.fits(link.tie, payload)))
      return 'undecodable';

    const restarted = link.life >= 0 && message.life > link.life;
    if (restarted) this.noticeRestart(link);
    link.life = message.life;
    const newest = message.sequence > link.quality.lastSequence;
    if (newest) {
      // A station that starts among running ones has not lost their earlier messages.
      link.hear(message, nowMs, !restarted && (link.quality.lastSequence >= 0 || message.round <= 1));
      this.updateLiveness(link);
    }
    // Until both have their new seeds, two neighbours cannot read each other's updates.
    if (!readable) return 'stale';
    if (!link.tie.alive) return newest ? 'accepted' : 'stale';
    if (newest) {
      link.round = message.round;
      link.acked = message.ack;
      if (message.round > this.round + 1) this.fallBehind(link);
    }
    let kept = false;
    for (const [age, update] of message.updates.entries()) {
      const oldestWanted = this.inLockStep ? this.round : link.newestUpdate + 1;
      if (link.keep(update, message.round - age, oldestWanted)) kept = true;
    }
    return newest || kept ? 'accepted' : 'stale';
  }

  /** Does what is due, and returns when it next has something to do. */
  tick(nowMs: number): number {
    const conditions = this.conditions();
    for (const link of this.links.values()) {
      if (!link.isDead(conditions, nowMs)) continue;
      link.hearing = false;
      link.hasNews = true;
      this.updateLiveness(link);
    }
    if (conditions.gap > 0 && this.settings.onLoss === 'proceed') this.inLockStep = false;

    let stepAtMs = this.nextRoundAtMs(conditions.gap > 0);
    if (stepAtMs <= nowMs) {
      // The last round's updates must be on their way before the next replace them.
      for (const link of this.live) if (link.copiesSent === 0) this.send(link, conditions, nowMs);
      this.advance(nowMs);
      stepAtMs = this.nextRoundAtMs(conditions.gap > 0);
    }
    this.updateSettled();

    conditions.round = this.round;
    conditions.resending = this.isResending();
    let nextMs = stepAtMs;
    for (const link of this.links.values()) {
      let dueMs = link.dueAtMs(conditions);
      if (dueMs <= nowMs) {
        this.send(link, conditions, nowMs);
        dueMs = link.dueAtMs(conditions);
      }
      nextMs = Math.min(nextMs, dueMs);
    }
    return Math.max(nextMs, nowMs);
  }

  private conditions(): Conditions {
    let gap = 0;
    for (const { quality } of this.live) gap = Math.max(gap, quality.gapIn, quality.gapOut);
    const { paceMs, deadAfterMs } = this.settings;
    return {
      round: this.round,
      paceMs,
      deadAfterMs,
      gap: gap > NOTICEABLE_GAP ? gap : 0,
      resending: this.isResending(),
    };
  }

  /** Even under `proceed`, a station at rest answers a neighbour that missed its last update. */
  private isResending(): boolean {
    return this.settings.onLoss === 'wait' || !this.wantsRound();
  }

  private send(link: Link, conditions: Conditions, nowMs: number): void {
    const { round } = this;
    let ack = link.newestUpdate;
    if (this.inLockStep) ack = !link.holds(round) ? round - 1 : link.holds(round + 1) ? round + 1 : round;
    const message = link.compose(this.sender, conditions, ack, nowMs);
    const resent = message.updates.length > 0 && link.copiesSent > 1;
    if (resent) this.outlet.tell({ kind: 'resend', round, neighbour: link.id, copy: link.copiesSent });
    this.outlet.send(link.id, message, resent);
  }

  /** With this much calm, every station of the network has had a small residual at one time. */
  private get calmToRest(): number {
    return this.view.diameter + 2;
  }

  /** A station rests when all is calm, and wakes for a neighbour that goes on. So all end in the same round. */
  private wantsRound(): boolean {
    if (this.live.length === 0) return false;
    if (this.calm < this.calmToRest) return true;
    return this.live.some((link) => link.calm < this.calmToRest || (this.inLockStep && link.round > this.round));
  }

  private missing(): Link[] {
    if (this.inLockStep) return this.live.filter((link) => !link.holds(this.round));
    return this.live.filter((link) => link.inbox.length === 0 && link.calm < this.calmToRest);
  }

  private nextRoundAtMs(lossy: boolean): number {
    if (!this.wantsRound()) return Number.POSITIVE_INFINITY;
    const { paceMs, onLoss } = this.settings;
    const missing = this.missing();
    const leastMs = this.inLockStep ? paceMs : Math.max(paceMs, leastRoundMs(this.live, this.idleRounds));
    if (missing.length === 0) return this.steppedAtMs + leastMs;
    if (onLoss === 'wait') return Number.POSITIVE_INFINITY;
    return this.steppedAtMs + Math.max(leastMs, paceMs + timeoutMs(this.live, missing, lossy, this.steppedAtMs));
  }

  private advance(nowMs: number): void {
    const { neighbourhood, live } = this;
    const { view } = neighbourhood;
    const missing = this.missing();
    if (this.settled) this.setSettled(false);
    if (missing.length > 0) {
      this.inLockStep = false;
      this.outlet.tell({ kind: 'timeout', round: this.round, neighbours: missing.map(({ id }) => id) });
    }
    let calm = this.calm;
    for (const link of live) {
      const update = this.inLockStep ? link.inbox.find(({ round }) => round === this.round) : link.inbox.at(-1);
      link.inbox = this.inLockStep ? link.inbox.filter(({ round }) => round > this.round) : [];
      link.tie.neighbour.fresh = false;
      if (update) neighbourhood.absorb(link.tie, update.payload);
      calm = Math.min(calm, update?.calm ?? link.calm);
    }
    const residual = residualOf(view, neighbourhood.ties.values());
    const before = view.buckets.map(({ amount }) => amount);
    const loadBefore = view.own.load;

    view.round = ++this.round;
    this.step(view);
    neighbourhood.measure();

    const moved = view.buckets.reduce((sum, { amount }, at) => sum + Math.abs(amount - before[at]!), 0);
    const movement = moved / (Math.max(view.own.load, loadBefore) || 1);
    const threshold = restingThreshold(this.settings.tolerance, view.diameter);
    this.residual = Math.max(residual, movement);
    calm = this.residual <= threshold ? calm + 1 : 0;
    this.idleRounds = movement <= threshold && calm <= this.calm ? this.idleRounds + 1 : 0;
    this.calm = calm;
    this.steppedAtMs = nowMs;
    for (const link of live) link.offer({ calm: this.calm, payload: neighbourhood.payloadFor(link.tie, false) });
    this.outlet.tell({ kind: 'round', round: this.round, load: view.own.load, residual: this.residual });
  }

  private updateSettled(): void {
    const settled = !this.wantsRound();
    if (settled !== this.settled) this.setSettled(settled);
  }

  private setSettled(settled: boolean): void {
    this.settled = settled;
    if (this.live.length === 0) this.residual = 0;
    this.outlet.tell({
      kind: settled ? 'settled' : 'woke',
      round: this.round,
      load: this.view.own.load,
      residual: this.residual,
    });
  }

  /** A link counts only while it works both ways, so both of its ends come to the same view. */
  private updateLiveness(link: Link): void {
    const alive = link.hearing && link.heardBy;
    if (alive === link.tie.alive) return;
    this.neighbourhood.setAlive(link.tie, alive);
    this.reopen(link);
    this.disturb();
    this.outlet.tell({ kind: alive ? 'up' : 'down', round: this.round, neighbour: link.id, load: this.view.own.load });
  }

  private noticeRestart(link: Link): void {
    link.quality.lastSequence = -1;
    this.reopen(link);
    this.disturb();
    this.outlet.tell({ kind: 'restarted', round: this.round, neighbour: link.id });
  }

  /** After a restart or a partition, the side that is behind takes on the other's round number and keeps its state. */
  private fallBehind(ahead: Link): void {
    if (this.settings.onLoss === 'proceed') {
      this.inLockStep = false;
      if (this.round > 0) return;
    }
    this.round = ahead.round;
    this.calm = 0;
    for (const link of this.live) {
      const update = { calm: 0, payload: link.latest.payload };
      link.offer(update, update);
    }
    this.outlet.tell({ kind: 'caught-up', round: this.round, neighbour: ahead.id });
  }

  /** Starts the exchange with one neighbour afresh. */
  private reopen(link: Link): void {
    const opening = { calm: 0, payload: this.neighbourhood.payloadFor(link.tie, true) };
    link.forgetUpdates();
    link.offer(opening, opening);
  }

  private disturb(): void {
    this.calm = 0;
    this.idleRounds = 0;
    if (this.settled) this.setSettled(false);
    this.live = [...this.links.values()].filter(({ tie }) => tie.alive);
  }

  private relink(kind: 'started' | 'reseeded', oldLayouts: ReadonlyMap<string, number>, nowMs: number): void {
    const oldLinks = this.links;
    this.links = new Map();
    for (const [id, tie] of this.neighbourhood.ties) {
      const link = oldLinks.get(id) ?? new Link(tie, nowMs);
      this.links.set(id, link);
      if (oldLayouts.get(id) !== tie.layout) this.reopen(link);
    }
    this.disturb();
    const { buckets, own } = this.view;
    this.outlet.tell({
      kind,
      round: this.round,
      neighbours: [...this.links.keys()],
      buckets: buckets.length,
      load: own.load,
    });
  }
}
