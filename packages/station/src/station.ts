import { isDeepStrictEqual } from 'node:util';
import { checkedStep, type Method, startContext, type Table } from '@faircell/methods';
import type { Assignment, Message, StationSettings } from '@faircell/wire';
import type { Link, Sender } from './link/link.ts';
import { Links } from './link/links.ts';
import { NOTICEABLE_LOSS_ODDS } from './link/quality.ts';
import { DemandReader } from './neighbourhood/demand.ts';
import { Neighbourhood } from './neighbourhood/neighbourhood.ts';
import { fits, openingFor } from './neighbourhood/updates.ts';
import { Rounds } from './rounds/rounds.ts';
import type { StoryEvent } from './story.ts';

/** Where a station hands what it has to send and to tell. */
export interface Outlet {
  send(to: string, message: Message, resent: boolean): void;
  tell(event: StoryEvent): void;
}

/** The part of an assignment that is not about the faults or the log. */
export type Task = Pick<Assignment, 'attempt' | 'seed' | 'topology' | 'topologyRevision' | 'demand' | 'settings'>;

export type Reception = 'accepted' | 'stale' | 'foreign' | 'undecodable';

const AT_ONCE = Number.NEGATIVE_INFINITY;

/**
 * One station as a state machine, with no I/O, clock or randomness of its own. Give it messages with `receive`, and
 * call `tick` whenever `dueAtMs` has come.
 */
export class Station {
  /** When it next has something to do. A message or a new task may bring that forward. */
  dueAtMs = AT_ONCE;
  private readonly links: Links;
  private demand: DemandReader;
  private topologyRevision: number;
  private readonly neighbourhood: Neighbourhood;
  private readonly rounds: Rounds;
  private readonly sender: Sender;
  private readonly settings: StationSettings;

  constructor(
    { attempt, seed, topology, topologyRevision, demand, settings }: Task,
    algorithm: Method,
    private readonly outlet: Outlet,
    nowMs: number,
  ) {
    this.settings = { ...settings, onLoss: algorithm.onLoss ?? settings.onLoss };
    this.links = new Links(settings.paceMs, settings.deadAfterMs);
    this.sender = { attempt, from: topology.id, life: Math.max(nowMs, 0) };
    this.topologyRevision = topologyRevision;
    this.demand = new DemandReader(demand);
    this.neighbourhood = new Neighbourhood(topology, this.demand.read(nowMs), algorithm);
    const step = checkedStep(algorithm, startContext(topology.id, seed, settings.params));
    this.rounds = new Rounds(this.neighbourhood, step, this.settings, outlet, nowMs);
    this.followTopology(nowMs);
    this.tellOfTask('started');
  }

  get round(): number {
    return this.rounds.round;
  }

  get residual(): number {
    return this.rounds.residual;
  }

  get inLockStep(): boolean {
    return this.rounds.inLockStep;
  }

  get table(): Table {
    return this.neighbourhood.table;
  }

  /** It rests, its demand will not move again, and it has nothing left to resend. */
  get settled(): boolean {
    if (!this.rounds.resting || this.demand.outdatedAtMs < Number.POSITIVE_INFINITY) return false;
    return !this.links.lossy || !this.links.all.some((link) => link.awaitsAck);
  }

  /** The y of each bucket of the topology. It is valid until the station next changes. */
  amounts(): ArrayLike<number> {
    return this.neighbourhood.amounts();
  }

  /** Neighbours that this station has given up hearing from. */
  silentNeighbours(): string[] {
    return this.links.all.filter(({ liveness }) => liveness === 'silent').map(({ id }) => id);
  }

  /** Neighbours that it does without: the silent ones, and those that do not hear it. */
  lostNeighbours(): string[] {
    return this.links.all.filter(({ isLive }) => !isLive).map(({ id }) => id);
  }

  /** Goes on from the present state. A new topology reopens the links that it changes; new demand touches none. */
  assign({ topology, topologyRevision, demand, settings }: Task, nowMs: number): void {
    this.settings.paceMs = settings.paceMs;
    this.links.setPace(settings.paceMs);
    this.dueAtMs = AT_ONCE;
    const sameTopology = topologyRevision === this.topologyRevision;
    if (sameTopology && isDeepStrictEqual(demand, this.demand.schedule)) return;
    this.topologyRevision = topologyRevision;
    this.demand = new DemandReader(demand);
    if (sameTopology) {
      this.neighbourhood.setDemand(this.demand.read(nowMs));
      this.rounds.disturb();
    } else {
      this.neighbourhood.setTopology(topology, this.demand.read(nowMs));
      for (const link of this.followTopology(nowMs)) link.awaitAgreement();
    }
    this.tellOfTask('reseeded');
  }

  receive(message: Message, nowMs: number): Reception {
    const link = this.links.to(message.from);
    if (!link || message.attempt > this.sender.attempt) return 'foreign';
    if (message.attempt < this.sender.attempt || message.life < link.life) return 'stale';
    // Until both ends have their new topologies, they cannot read each other's updates.
    const readable = message.layout === link.layout;
    if (readable && !fits(this.neighbourhood, link.overlap, message.latest)) return 'undecodable';

    const wasLive = link.isLive;
    if (link.hasRestarted(message)) this.noticeRestart(link, nowMs);
    const newest = link.hear(message, nowMs);
    if (link.isLive !== wasLive) this.noticeLiveness(link, nowMs);
    const kept = readable && link.isLive && this.takeUpdates(link, message, newest, nowMs);

    link.replan(this.links.conditions);
    this.dueAtMs = this.onlyWaitsAfter(link) ? Math.min(this.dueAtMs, link.dueAtMs) : AT_ONCE;
    return readable && (newest || kept) ? 'accepted' : 'stale';
  }

  /** Does what is due, and returns the new `dueAtMs`. */
  tick(nowMs: number): number {
    const { rounds, links } = this;
    const waits = this.settings.onLoss === 'wait';
    for (let lost = links.giveUpOne(nowMs); lost; lost = links.giveUpOne(nowMs)) this.noticeLiveness(lost, nowMs);
    links.measure();
    if (links.lossy && !waits) rounds.leaveLockStep();
    rounds.review(this.demand.outdatedAtMs <= nowMs, nowMs);
    if (rounds.nextRoundAtMs(links.lossy) <= nowMs) this.advance(nowMs);

    // Even under `proceed`, a station at rest answers a neighbour that missed its last update.
    links.setResending(waits || rounds.resting);
    let dueAtMs = rounds.resting ? this.demand.outdatedAtMs : rounds.nextRoundAtMs(links.lossy);
    for (const link of links.all) {
      if (link.dueAtMs <= nowMs) this.send(link, nowMs);
      dueAtMs = Math.min(dueAtMs, link.dueAtMs);
    }
    this.dueAtMs = Math.max(dueAtMs, nowMs);
    return this.dueAtMs;
  }

  private takeUpdates(link: Link, message: Message, newest: boolean, nowMs: number): boolean {
    if (newest) link.follow(message);
    if (newest && message.round > this.round + 1) this.catchUpWith(link, nowMs);
    const keptLatest = this.rounds.take(link, message.latest, nowMs);
    return this.rounds.take(link, message.previous, nowMs) || keptLatest;
  }

  /** Most messages only add to a round that is not yet whole, and need no tick. */
  private onlyWaitsAfter({ quality }: Link): boolean {
    if (!this.rounds.awaitsUpdates) return false;
    return this.links.lossy || quality.lossOdds <= NOTICEABLE_LOSS_ODDS;
  }

  private advance(nowMs: number): void {
    const { rounds, demand } = this;
    // The last round's updates must be on their way before the next replace them.
    for (const link of rounds.live) if (link.hasUnsentUpdate) this.send(link, nowMs);
    const demandMoved = demand.outdatedAtMs <= nowMs;
    if (demandMoved) this.neighbourhood.setDemand(demand.read(nowMs));
    rounds.advance(demandMoved, nowMs);
    rounds.review(demand.outdatedAtMs <= nowMs, nowMs);
  }

  private send(link: Link, nowMs: number): void {
    const message = link.compose(this.sender, this.round, this.rounds.ackFor(link), this.links.conditions, nowMs);
    this.outlet.send(link.id, message, message.latest !== undefined && link.hasResent);
  }

  private noticeLiveness(link: Link, nowMs: number): void {
    const heldUpMs = this.rounds.heldUpMsBy(link, nowMs);
    this.neighbourhood.setLive(link.overlap, link.isLive);
    this.reopen(link, nowMs);
    const news = { round: this.round, neighbour: link.id, load: this.table.own.load };
    this.outlet.tell(link.isLive ? { kind: 'up', ...news } : { kind: 'down', ...news, heldUpMs });
  }

  private noticeRestart(link: Link, nowMs: number): void {
    const heldUpMs = link.isLive ? this.rounds.heldUpMsBy(link, nowMs) : 0;
    this.reopen(link, nowMs);
    this.outlet.tell({ kind: 'restarted', round: this.round, neighbour: link.id, heldUpMs });
  }

  private catchUpWith(ahead: Link, nowMs: number): void {
    const { rounds } = this;
    if (this.settings.onLoss === 'proceed') rounds.leaveLockStep();
    // Out of lock-step round numbers need not match, but a station that has just started should not count from zero.
    if (!rounds.inLockStep && rounds.round > 0) return;
    rounds.skipTo(ahead.round, nowMs);
    this.dueAtMs = AT_ONCE;
    this.outlet.tell({ kind: 'caught-up', round: rounds.round, neighbour: ahead.id });
  }

  private reopen(link: Link, nowMs: number): void {
    link.reopen(openingFor(this.neighbourhood, link.overlap, this.round));
    this.noteLiveLinks(nowMs);
  }

  /** Returns the links that it has opened afresh. */
  private followTopology(nowMs: number): Link[] {
    const { neighbourhood, round } = this;
    const opened = this.links.follow(
      neighbourhood.overlaps,
      (overlap) => openingFor(neighbourhood, overlap, round),
      nowMs,
    );
    this.noteLiveLinks(nowMs);
    return opened;
  }

  private noteLiveLinks(nowMs: number): void {
    const live = this.links.all.filter(({ isLive }) => isLive);
    this.rounds.setLive(live, nowMs);
    this.dueAtMs = AT_ONCE;
  }

  private tellOfTask(kind: 'started' | 'reseeded'): void {
    const { bucketCount, own } = this.table;
    const neighbours = this.links.all.map(({ id }) => id);
    this.outlet.tell({ kind, round: this.round, neighbours, buckets: bucketCount, load: own.load });
  }
}
