import type { Message, Update } from '@faircell/wire';
import { LinkQuality } from './link-quality.ts';
import type { Tie } from './neighbourhood.ts';

const HEARTBEAT_MS = 1000;
/**
 * On a network that has lost nothing, a missing answer more likely means a busy neighbour. It first gets empty
 * messages, whose sequence numbers show up any loss, and only much later the update again.
 */
const FIRST_CHECK_MS = 30;
const CHECKS = 4;
const PATIENCE_MS = 500;
/** The part of its own gap that a station passes on, so that news of loss spreads a few hops and then fades. */
const GAP_HEARSAY = 1 / 8;
const UNMEASURED_RESEND_MS = 50;
const LEAST_RESEND_MS = 2;
/** Probes of a silent neighbour, where loss has been seen and where it has not. */
const LOSSY_PROBE_MS = 25;
const PROBE_MS = 100;
const PROBES_BEFORE_DEATH = 15;
const NO_UPDATES: Update[] = [];

/** What a station's links have in common at one moment. */
export interface Conditions {
  round: number;
  paceMs: number;
  deadAfterMs: number;
  /** The worst gap on any live link, or zero where loss is not worth minding. */
  gap: number;
  /** The longest round trip measured on any live link, which stands in for those not yet measured. */
  roundTripMs: number;
  /** Whether updates are sent until they arrive. */
  resending: boolean;
}

type HeardUpdate = Update & { round: number };

/** The exchange with one neighbour: what each side still needs, when to send, and whether it is there at all. */
export class Link {
  readonly quality: LinkQuality;
  /** This station's updates of its present round and of the one before. */
  latest!: Update;
  previous!: Update;
  /** The neighbour's two newest updates that no round has used yet. A list would be made anew in every round. */
  newer: HeardUpdate | undefined = undefined;
  private older: HeardUpdate | undefined = undefined;
  /** The neighbour's life and round, as last heard, and the calm and round of its newest update. */
  life = -1;
  round = -1;
  calm = 0;
  newestUpdate = -1;
  /** The last of this station's rounds that the neighbour does not need again. */
  acked = -1;
  hearing = true;
  heardBy = true;
  sentAtMs = Number.NEGATIVE_INFINITY;
  /** Something has changed that the neighbour should hear at once. */
  hasNews = true;
  /** How often the present round's update has gone out. */
  copiesSent = 0;
  repliesOwed = 0;
  /** Empty messages since the present round's update. */
  private checks = 0;
  private unansweredProbes = 0;

  constructor(
    readonly tie: Tie,
    nowMs: number,
    /** The number of the next message. */
    public sequence = 0,
  ) {
    this.quality = new LinkQuality(nowMs);
  }

  get id(): string {
    return this.tie.neighbour.id;
  }

  /** Makes `update` the one to send. The one before stays, as the neighbour may be a round behind. */
  offer(update: Update, previous = this.latest): void {
    this.previous = previous;
    this.latest = update;
    this.copiesSent = 0;
    this.checks = 0;
    this.hasNews = true;
  }

  forgetUpdates(): void {
    this.newer = this.older = undefined;
    this.round = this.newestUpdate = this.acked = -1;
    this.calm = 0;
  }

  /** Keeps an update unless it is old news. */
  keep(update: Update, round: number, oldestWanted: number): boolean {
    if (round < oldestWanted || this.holds(round)) return false;
    const heard = { calm: update.calm, payload: update.payload, round };
    if (!this.newer || round > this.newer.round) {
      this.older = this.newer;
      this.newer = heard;
    } else if (!this.older || round > this.older.round) this.older = heard;
    if (round > this.newestUpdate) {
      this.newestUpdate = round;
      this.calm = update.calm;
    }
    return true;
  }

  dropUpdatesUpTo(round: number): void {
    if (this.older && this.older.round <= round) this.older = undefined;
    if (this.newer && this.newer.round <= round) this.newer = undefined;
  }

  updateOf(round: number): Update | undefined {
    return this.newer?.round === round ? this.newer : this.older?.round === round ? this.older : undefined;
  }

  holds(round: number): boolean {
    return this.updateOf(round) !== undefined;
  }

  /** Takes in the state of the link from a message that is newer than any before it. */
  hear(message: Message, nowMs: number, expected: boolean): void {
    // Answering the first message at once measures the round trip, and shows up any loss so far as a gap.
    if (!this.hearing || this.quality.lastSequence < 0) this.hasNews = true;
    this.quality.observe(message, nowMs, expected && this.hearing);
    this.hearing = true;
    this.heardBy = message.hears;
    this.unansweredProbes = 0;
    // Under heavy loss one answer to a probe would seldom get through.
    this.repliesOwed = message.urgent ? 1 + Math.floor(this.quality.gapOut) : 0;
  }

  /** When the next message is due. */
  dueAtMs(conditions: Conditions): number {
    if (this.hasNews) return Number.NEGATIVE_INFINITY;
    const { sentAtMs } = this;
    let dueMs = sentAtMs + this.heartbeatMs;
    if (this.repliesOwed > 0) dueMs = Math.min(dueMs, sentAtMs + this.resendMs(conditions));
    if (!this.hearing) return dueMs;
    const probeMs = Math.max(this.resendMs(conditions), conditions.gap > 0 ? LOSSY_PROBE_MS : PROBE_MS);
    dueMs = Math.min(dueMs, Math.max(sentAtMs + probeMs, this.suspectAtMs));
    if (!this.isOwed(conditions)) return dueMs;
    if (conditions.gap === 0) {
      const patienceMs = this.checks < CHECKS ? FIRST_CHECK_MS * 2 ** this.checks : PATIENCE_MS;
      return Math.min(dueMs, sentAtMs + patienceMs + conditions.paceMs + 2 * this.quality.slowRoundTripMs);
    }
    if (!conditions.resending) return dueMs;
    // A neighbour that stays silent is more likely down or busy than unlucky, so resends thin out.
    const backOffMs = Math.min((sentAtMs - this.quality.heardAtMs) / (8 * (1 + conditions.gap) ** 2), probeMs);
    return Math.min(dueMs, sentAtMs + Math.max(this.resendMs(conditions), backOffMs));
  }

  /**
   * Silence alone is not enough, since it may be this station that was paused: it must also have asked,
   * the more often the more loss it has seen.
   */
  isDead(conditions: Conditions, nowMs: number): boolean {
    if (!this.hearing || this.unansweredProbes < PROBES_BEFORE_DEATH * (1 + 2 * conditions.gap)) return false;
    const allowanceMs = this.life < 0 ? conditions.deadAfterMs : 2 * this.quality.slowRoundTripMs;
    return nowMs - this.quality.heardAtMs >= conditions.deadAfterMs + allowanceMs;
  }

  compose(
    sender: Pick<Message, 'attempt' | 'from' | 'life'>,
    conditions: Conditions,
    ack: number,
    nowMs: number,
  ): Message {
    const { round } = conditions;
    let updates = NO_UPDATES;
    const first = this.copiesSent === 0;
    const missed = conditions.resending && this.acked < round && (conditions.gap > 0 || this.checks >= CHECKS);
    if (this.tie.alive && (first || missed)) {
      const mayHaveMissedOne = conditions.resending && round > 0 && (!first || conditions.gap > 0);
      updates = mayHaveMissedOne && this.acked < round - 1 ? [this.latest, this.previous] : [this.latest];
      this.copiesSent++;
    } else if (!this.hasNews) this.checks++;
    const probing = this.hearing && nowMs >= this.suspectAtMs;
    if (probing) this.unansweredProbes++;
    const urgent = probing || (!this.hasNews && this.isOwed(conditions));
    this.sentAtMs = nowMs;
    this.hasNews = false;
    if (this.repliesOwed > 0) this.repliesOwed--;
    return {
      attempt: sender.attempt,
      from: sender.from,
      life: sender.life,
      sequence: this.sequence++,
      sentAtMs: nowMs,
      echoMs: this.quality.echoMs(nowMs),
      hears: this.hearing,
      urgent,
      gap: Math.max(this.quality.gapIn, GAP_HEARSAY * conditions.gap),
      layout: this.tie.layout,
      round,
      ack,
      updates,
    };
  }

  private isOwed({ round }: Conditions): boolean {
    return this.tie.alive && this.acked < round;
  }

  private get heartbeatMs(): number {
    return Math.max(HEARTBEAT_MS, this.quality.roundTripMs / 4);
  }

  private get suspectAtMs(): number {
    return this.quality.heardAtMs + 1.5 * this.heartbeatMs;
  }

  /** Under one latency on a steady link. A varying round trip means queues, which more copies would only lengthen. */
  private resendMs(conditions: Conditions): number {
    const { deviationMs } = this.quality;
    const roundTripMs = this.quality.roundTripMs || conditions.roundTripMs;
    return roundTripMs === 0 ? UNMEASURED_RESEND_MS : Math.max(LEAST_RESEND_MS, roundTripMs / 3 + 2 * deviationMs);
  }
}
