import { type LinkCounts, type Random, seededRandom } from '@faircell/model';
import { drawDelayMs } from './delay.ts';
import type { BurstLoss } from './events.ts';
import { type LinkState, NO_FAULTS } from './link-state.ts';

/** One copy of a message, on its way. */
export interface Passage {
  /** Its place among the link's messages. */
  order: number;
  sentAtMs: number;
  releaseAtMs: number;
  /** It met a delay, even one drawn as zero, or waited in a queue. */
  timed: boolean;
  /** For a corrupted copy, where its flipped bit lies, from 0 to 1. */
  damage: number | undefined;
}

/** The most messages that one link holds back. More are dropped as overflow. */
export const MOST_HELD = 10_000;

/** Stands for every message that no fault has touched and that overtakes none: transmit it without queueing it. */
export const AT_ONCE: Passage = {
  order: 0,
  sentAtMs: 0,
  releaseAtMs: Number.NEGATIVE_INFINITY,
  timed: false,
  damage: undefined,
};
const UNTOUCHED: readonly Passage[] = [AT_ONCE];
const DROPPED: readonly Passage[] = [];

/**
 * One directed link, which counts its messages and puts them through its faults. A country has millions of links, so
 * one that has never met a fault stays small, and only a message that is held, copied or damaged takes any memory.
 */
export class FaultyLink {
  state: LinkState = NO_FAULTS;
  sent = 0;
  resent = 0;
  private impairment: Impairment | undefined = undefined;

  constructor(
    private readonly seed: number,
    private readonly from: string,
    private readonly to: string,
  ) {}

  /** A copy of the counts so far. */
  get counts(): LinkCounts {
    const { lost, cut, overflowed, duplicated, corrupted, reordered, delayed, meanDelayMs, maxDelayMs } =
      this.impairment ?? NO_IMPAIRMENT;
    return {
      sent: this.sent,
      resent: this.resent,
      dropped: lost + cut + overflowed,
      lost,
      cut,
      overflowed,
      duplicated,
      corrupted,
      reordered,
      delayed,
      meanDelayMs,
      maxDelayMs,
    };
  }

  /** The copies of one message that get through: none, one or two. Call `release` for each when its time has come. */
  admit(nowMs: number, resent: boolean): readonly Passage[] {
    this.sent++;
    if (resent) this.resent++;
    if (this.state === NO_FAULTS && !this.impairment) return UNTOUCHED;
    this.impairment ??= new Impairment(seededRandom(this.seed, 'link', this.from, this.to));
    return this.impairment.admit(this.state, this.sent, nowMs);
  }

  release(passage: Passage, nowMs: number): void {
    if (passage !== AT_ONCE) this.impairment!.release(passage, nowMs);
  }

  /** The sender has crashed, and what it held back is gone. */
  forgetHeld(): void {
    this.impairment?.forgetHeld();
  }
}

/** What faults do to a link's messages: partition, loss, rate limit, duplication, corruption, delay, in that order. */
class Impairment {
  lost = 0;
  cut = 0;
  overflowed = 0;
  duplicated = 0;
  corrupted = 0;
  reordered = 0;
  delayed = 0;
  meanDelayMs = 0;
  maxDelayMs = 0;
  private inBurst: boolean | undefined = undefined;
  /** When the rate limit next lets a message leave. */
  private busyUntilMs = 0;
  /** When the last message will be released. A delay that keeps the order holds the next one at least so long. */
  private lastReleaseMs = 0;
  /** The highest `order` that has been released. */
  private lastOrder = 0;
  private held = 0;

  constructor(private readonly random: Random) {}

  admit(state: LinkState, order: number, nowMs: number): readonly Passage[] {
    if (state.partition) {
      this.cut++;
      return DROPPED;
    }
    const lostInBurst = state['burst-loss'] && this.meetsBurst(state['burst-loss']);
    if (lostInBurst || this.happens(state.loss?.rate)) {
      this.lost++;
      return DROPPED;
    }
    const leavesAtMs = this.held < MOST_HELD ? this.takeTurn(state['rate-limit'], nowMs) : undefined;
    if (leavesAtMs === undefined) {
      this.overflowed++;
      return DROPPED;
    }
    const first = this.passage(state, order, nowMs, leavesAtMs);
    if (!this.happens(state.duplicate?.rate)) return first === AT_ONCE ? UNTOUCHED : [first];
    this.duplicated++;
    return [first, this.passage(state, order, nowMs, leavesAtMs)];
  }

  release(passage: Passage, nowMs: number): void {
    this.held--;
    if (passage.order < this.lastOrder) this.reordered++;
    this.lastOrder = Math.max(this.lastOrder, passage.order);
    if (!passage.timed) return;
    const delayMs = nowMs - passage.sentAtMs;
    this.meanDelayMs += (delayMs - this.meanDelayMs) / ++this.delayed;
    this.maxDelayMs = Math.max(this.maxDelayMs, delayMs);
  }

  forgetHeld(): void {
    this.held = 0;
    this.busyUntilMs = 0;
    this.lastReleaseMs = 0;
  }

  /** When the rate limit lets a message leave, or undefined if its queue is full. */
  private takeTurn(limit: LinkState['rate-limit'], nowMs: number): number | undefined {
    if (!limit) {
      this.busyUntilMs = 0;
      return nowMs;
    }
    const intervalMs = 1000 / limit.perSecond;
    if (this.busyUntilMs - nowMs > limit.queue * intervalMs) return undefined;
    const leavesAtMs = Math.max(nowMs, this.busyUntilMs);
    this.busyUntilMs = leavesAtMs + intervalMs;
    return leavesAtMs;
  }

  private passage({ delay, corrupt }: LinkState, order: number, sentAtMs: number, leavesAtMs: number): Passage {
    const damage = this.happens(corrupt?.rate) ? this.random() : undefined;
    if (damage !== undefined) this.corrupted++;
    const isDelayed = delay !== undefined && (delay.rate === undefined || this.happens(delay.rate));
    const timed = isDelayed || leavesAtMs > sentAtMs;
    if (!timed && damage === undefined && this.held === 0) return AT_ONCE;

    let releaseAtMs = leavesAtMs;
    if (isDelayed) {
      releaseAtMs += drawDelayMs(delay, this.random);
      if (!delay.reorder) releaseAtMs = Math.max(releaseAtMs, this.lastReleaseMs);
    }
    // A message that a delay spares overtakes the held ones, and they keep their own order.
    if (isDelayed || !delay) this.lastReleaseMs = releaseAtMs;
    this.held++;
    return { order, sentAtMs, releaseAtMs, timed, damage };
  }

  /** Gilbert-Elliott: a two-state chain that takes one step per message, and starts in its steady state. */
  private meetsBurst({ rate, length, badLoss, goodLoss }: BurstLoss): boolean {
    if (this.inBurst === undefined) this.inBurst = this.happens(rate);
    else this.inBurst = this.happens(this.inBurst ? 1 - 1 / length : rate / (1 - rate) / length);
    return this.happens(this.inBurst ? badLoss : goodLoss);
  }

  private happens(chance = 0): boolean {
    return chance > 0 && this.random() < chance;
  }
}

/** Its counts are those of a link that has never met a fault. */
const NO_IMPAIRMENT = new Impairment(() => 0);

export function flipBit(bytes: Uint8Array, damage: number): Uint8Array {
  const bit = Math.floor(damage * bytes.length * 8);
  bytes[bit >> 3]! ^= 1 << (bit & 7);
  return bytes;
}
