import type { Message, Update } from '@faircell/wire';
import type { Overlap } from '../neighbourhood/overlap.ts';
import { Inbox } from './inbox.ts';
import { isLive, type Liveness, livenessAfter } from './liveness.ts';
import { Outbox } from './outbox.ts';
import { NOTICEABLE_LOSS_ODDS, Quality } from './quality.ts';
import {
  CHECKS,
  type Conditions,
  heartbeatMs,
  patienceMs,
  probeMs,
  probesBeforeTimeOut,
  probingStartsAtMs,
  resendMs,
} from './timers.ts';

/** The part of its own odds of loss that a station passes on, so that news of loss spreads a few hops and then fades. */
const HEARSAY = 1 / 8;
const AT_ONCE = Number.NEGATIVE_INFINITY;

export type Sender = Pick<Message, 'attempt' | 'from' | 'life'>;

/** The exchange with one neighbour: whether it is there, what each side still needs, and when to send. */
export class Link {
  liveness: Liveness = 'unheard';
  /** When the neighbour last started, and its round, as last heard. −1 until then. */
  life = -1;
  round = -1;
  /** When the next message is due. */
  dueAtMs = AT_ONCE;
  /** The number of the next message. */
  sequence: number;
  /** The layout that the link was last opened with. */
  layout: number;
  readonly quality: Quality;
  readonly inbox = new Inbox();
  private outbox: Outbox;
  /** Whether the neighbour is known to have the same layout. Until it has, neither can read the other's updates. */
  private agreed = true;
  private heardSpoken = false;
  private sentAtMs = Number.NEGATIVE_INFINITY;
  private repliesOwed = 0;
  private unansweredProbes = 0;

  constructor(
    readonly overlap: Overlap,
    opening: Update,
    firstSequence: number,
    nowMs: number,
  ) {
    this.sequence = firstSequence;
    this.layout = overlap.layout;
    this.quality = new Quality(nowMs);
    this.outbox = new Outbox(opening);
  }

  get id(): string {
    return this.overlap.id;
  }

  get isLive(): boolean {
    return isLive(this.liveness);
  }

  get hasUnsentUpdate(): boolean {
    return this.outbox.copies === 0;
  }

  /** Whether the last message with an update in it was a resend. */
  get hasResent(): boolean {
    return this.outbox.copies > 1;
  }

  get awaitsAck(): boolean {
    return this.isLive && this.agreed && !this.outbox.isAcknowledged;
  }

  /** Takes in what a message says of the link, and tells whether it is newer than any before it. */
  hear(message: Message, nowMs: number): boolean {
    const { quality } = this;
    const restarted = this.hasRestarted(message);
    if (restarted) quality.forgetSequence();
    this.life = message.life;
    if (message.sequence <= quality.lastSequence) return false;

    const first = quality.lastSequence < 0;
    const wasSilent = this.liveness === 'silent';
    const wasClean = quality.lossOddsIn <= NOTICEABLE_LOSS_ODDS;
    // A station that starts among running ones has not lost their earlier messages.
    quality.observe(message, nowMs, !restarted && !wasSilent && (!first || message.round <= 1));
    this.liveness = livenessAfter(message.hears ? 'hears-us' : 'does-not-hear-us');
    this.unansweredProbes = 0;
    // Under heavy loss one answer to a probe would seldom get through.
    this.repliesOwed = message.urgent ? 1 + Math.floor(quality.lossOddsOut) : 0;
    // An answer at once measures the round trip, tells that the link is back, or tells of its first loss.
    if (first || wasSilent || (wasClean && quality.lossOddsIn > NOTICEABLE_LOSS_ODDS)) this.dueAtMs = AT_ONCE;

    const agreed = message.layout === this.layout;
    if (agreed && !this.agreed) this.startOver();
    this.agreed = agreed;
    return true;
  }

  hasRestarted({ life }: Message): boolean {
    return this.life >= 0 && life > this.life;
  }

  /** Takes in how far the neighbour has got, from its newest message. */
  follow({ round, ack, latest }: Message): void {
    // An opening after spoken updates means that the neighbour has reopened the link, and forgotten what it had.
    if (this.heardSpoken && latest && !latest.spoken) this.startOver();
    if (latest) this.heardSpoken = latest.spoken;
    this.round = round;
    this.outbox.acknowledge(ack);
  }

  /** Silence alone is not enough, since it may be this station that was paused: it must also have asked. */
  hasTimedOut(conditions: Conditions, nowMs: number): boolean {
    if (this.unansweredProbes < probesBeforeTimeOut(conditions)) return false;
    const { deadAfterMs } = conditions;
    const allowanceMs = this.liveness === 'unheard' ? deadAfterMs : 2 * this.quality.slowRoundTripMs;
    return nowMs - this.quality.heardAtMs >= deadAfterMs + allowanceMs;
  }

  giveUp(): void {
    this.liveness = livenessAfter('timed-out');
    this.unansweredProbes = 0;
    this.dueAtMs = AT_ONCE;
  }

  offer(update: Update): void {
    this.outbox.offer(update);
    this.dueAtMs = AT_ONCE;
  }

  /** Offers the last update again under a later round's number, for a station that has skipped to that round. */
  skipTo(round: number): void {
    this.outbox = new Outbox({ ...this.outbox.latest, round, calm: 0 });
    this.dueAtMs = AT_ONCE;
  }

  /** Starts the exchange of updates afresh. */
  reopen(opening: Update): void {
    this.outbox = new Outbox(opening);
    this.inbox.clear();
    this.layout = this.overlap.layout;
    this.round = -1;
    this.heardSpoken = false;
    this.dueAtMs = AT_ONCE;
  }

  /** This end has a new layout. The neighbour gets its own at another moment, and nothing is resent until then. */
  awaitAgreement(): void {
    this.agreed = false;
  }

  /** The message to send now. `ack` is the last of the neighbour's rounds that this station does not need again. */
  compose(sender: Sender, round: number, ack: number, conditions: Conditions, nowMs: number): Message {
    const { outbox, quality } = this;
    const lossy = conditions.lossOdds > 0;
    const isNews = this.dueAtMs === AT_ONCE;
    const isMissed = conditions.resending && this.awaitsAck && (lossy || outbox.checks >= CHECKS);
    const withLatest = this.isLive && (outbox.copies === 0 || isMissed);
    const withPrevious = withLatest && outbox.owesPrevious(conditions.resending && (lossy || outbox.copies > 0));
    const hears = this.liveness !== 'silent';
    const isProbe = hears && nowMs >= probingStartsAtMs(quality);

    if (withLatest) outbox.noteCopy();
    else if (!isNews) outbox.noteCheck();
    if (isProbe) this.unansweredProbes++;
    if (this.repliesOwed > 0) this.repliesOwed--;
    this.sentAtMs = nowMs;
    this.dueAtMs = this.nextMessageAtMs(conditions);
    return {
      attempt: sender.attempt,
      from: sender.from,
      life: sender.life,
      sequence: this.sequence++,
      sentAtMs: nowMs,
      echoMs: quality.echoMs(nowMs),
      hears,
      urgent: isProbe || (!isNews && this.awaitsAck),
      lossOdds: Math.max(quality.lossOddsIn, HEARSAY * conditions.lossOdds),
      layout: this.layout,
      round,
      ack,
      latest: withLatest ? outbox.latest : undefined,
      previous: withPrevious ? outbox.previous : undefined,
    };
  }

  /** Works out `dueAtMs` anew, after a message has arrived or the conditions have changed. */
  replan(conditions: Conditions): void {
    if (this.dueAtMs !== AT_ONCE) this.dueAtMs = this.nextMessageAtMs(conditions);
  }

  private startOver(): void {
    this.outbox.startOver();
    this.dueAtMs = AT_ONCE;
  }

  /** The earliest of a heartbeat, a reply, a probe, and a check or a resend. */
  private nextMessageAtMs(conditions: Conditions): number {
    const { sentAtMs, quality } = this;
    let dueMs = sentAtMs + heartbeatMs(quality);
    if (this.repliesOwed > 0) dueMs = Math.min(dueMs, sentAtMs + resendMs(quality, conditions));
    if (this.liveness === 'silent') return dueMs;
    const probingAtMs = probingStartsAtMs(quality);
    if (probingAtMs < dueMs) dueMs = Math.min(dueMs, Math.max(probingAtMs, sentAtMs + probeMs(quality, conditions)));
    if (!this.awaitsAck) return dueMs;
    return Math.min(dueMs, sentAtMs + patienceMs(quality, conditions, this.outbox.checks, sentAtMs));
  }
}
