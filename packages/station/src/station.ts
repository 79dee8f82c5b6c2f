import { type Algorithm, checkedStep, type StationView, startContext } from '@faircell/methods';
import type { Message, StationSettings } from '@faircell/wire';
import { type Conditions, Link } from './link.ts';
import { Neighbourhood } from './neighbourhood.ts';
import { Rounds } from './rounds.ts';
import type { Slice } from './slice.ts';
import type { StoryEvent } from './story.ts';

/** Where a station hands what it has to send and to tell. */
export interface Outlet {
  send(to: string, message: Message, resent: boolean): void;
  tell(event: StoryEvent): void;
}

export interface StationSeed {
  attempt: number;
  seed: number;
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
  private links = new Map<string, Link>();
  /** A link that is dropped and made again must count on, or its messages would pass for old ones. */
  private readonly sequences = new Map<string, number>();
  private readonly neighbourhood: Neighbourhood;
  private readonly rounds: Rounds;
  private readonly sender: Pick<Message, 'attempt' | 'from' | 'life'>;
  private readonly settings: StationSettings;

  constructor(
    { attempt, seed, slice, settings }: StationSeed,
    algorithm: Algorithm,
    private readonly outlet: Outlet,
    nowMs: number,
  ) {
    this.settings = { ...settings, onLoss: algorithm.onLoss ?? settings.onLoss };
    this.sender = { attempt, from: slice.id, life: Math.max(nowMs, 0) };
    this.neighbourhood = new Neighbourhood(slice, algorithm.valuesPerShare);
    const step = checkedStep(algorithm, startContext(slice.id, seed, settings.params));
    this.rounds = new Rounds(this.neighbourhood, step, this.settings, (event) => outlet.tell(event), nowMs);
    this.relink('started', new Map(), nowMs);
  }

  get round(): number {
    return this.rounds.round;
  }

  get residual(): number {
    return this.rounds.residual;
  }

  get settled(): boolean {
    return this.rounds.settled;
  }

  get inLockStep(): boolean {
    return this.rounds.inLockStep;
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
    for (let age = 0; age < message.updates.length; age++) {
      const oldestWanted = this.inLockStep ? this.round : link.newestUpdate + 1;
      if (link.keep(message.updates[age]!, message.round - age, oldestWanted)) kept = true;
    }
    if (kept) this.rounds.unchecked = true;
    return newest || kept ? 'accepted' : 'stale';
  }

  /** Whether the tick after a message from this neighbour can be saved: most only add to a round that is not yet whole. */
  onlyWaitsAfter(from: string): boolean {
    const link = this.links.get(from);
    if (!link?.tie.alive || link.hasNews || link.repliesOwed > 0) return false;
    return link.quality.gapIn + link.quality.gapOut === 0 && this.rounds.awaitsUpdates();
  }

  /** Does what is due, and returns when it next has something to do. */
  tick(nowMs: number): number {
    const { rounds } = this;
    const conditions = this.conditions();
    for (const link of this.links.values()) {
      if (!link.isDead(conditions, nowMs)) continue;
      link.hearing = false;
      link.hasNews = true;
      this.updateLiveness(link);
    }
    if (conditions.gap > 0 && this.settings.onLoss === 'proceed') rounds.inLockStep = false;

    let stepAtMs = rounds.nextRoundAtMs(conditions.gap > 0);
    if (stepAtMs <= nowMs) {
      // The last round's updates must be on their way before the next replace them.
      for (const link of rounds.live) if (link.copiesSent === 0) this.send(link, conditions, nowMs);
      rounds.advance(nowMs);
      stepAtMs = rounds.nextRoundAtMs(conditions.gap > 0);
    }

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
    let roundTripMs = 0;
    for (const { quality } of this.rounds.live) {
      gap = Math.max(gap, quality.gapIn, quality.gapOut);
      roundTripMs = Math.max(roundTripMs, quality.roundTripMs);
    }
    const { paceMs, deadAfterMs } = this.settings;
    return {
      round: this.round,
      paceMs,
      deadAfterMs,
      roundTripMs,
      gap: gap > NOTICEABLE_GAP ? gap : 0,
      resending: this.isResending(),
    };
  }

  /** Even under `proceed`, a station at rest answers a neighbour that missed its last update. */
  private isResending(): boolean {
    return this.settings.onLoss === 'wait' || this.settled;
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

  private fallBehind(ahead: Link): void {
    const { rounds } = this;
    if (this.settings.onLoss === 'proceed') rounds.inLockStep = false;
    // Out of lock-step round numbers need not match, but a station that has just started should not count from zero.
    if (!rounds.inLockStep && rounds.round > 0) return;
    rounds.skipTo(ahead.round);
    this.outlet.tell({ kind: 'caught-up', round: rounds.round, neighbour: ahead.id });
  }

  /** Starts the exchange with one neighbour afresh. */
  private reopen(link: Link): void {
    const opening = { calm: 0, payload: this.neighbourhood.payloadFor(link.tie, true) };
    link.forgetUpdates();
    // While the two ends change, either may discard an update. For a few rounds that is as good as loss.
    if (this.round > 0) link.quality.gapIn = Math.max(link.quality.gapIn, 2 * NOTICEABLE_GAP);
    link.offer(opening, opening);
  }

  private disturb(): void {
    this.rounds.disturb([...this.links.values()].filter(({ tie }) => tie.alive));
  }

  private relink(kind: 'started' | 'reseeded', oldLayouts: ReadonlyMap<string, number>, nowMs: number): void {
    const oldLinks = this.links;
    for (const [id, { sequence }] of oldLinks) this.sequences.set(id, sequence);
    this.links = new Map();
    for (const [id, tie] of this.neighbourhood.ties) {
      const link = oldLinks.get(id) ?? new Link(tie, nowMs, this.sequences.get(id));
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
