import { type LinkCounts, type Random, seededRandom } from '@faircell/model';
import { drawDelayMs } from './delay.ts';
import type { BurstLoss } from './events.ts';
import type { LinkState } from './link-state.ts';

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

function noCounts(): LinkCounts {
  return {
    sent: 0,
    resent: 0,
    dropped: 0,
    lost: 0,
    cut: 0,
    overflowed: 0,
    duplicated: 0,
    corrupted: 0,
    reordered: 0,
    delayed: 0,
    meanDelayMs: 0,
    maxDelayMs: 0,
  };
}

/** What one directed link does to messages: partition, loss, rate limit, duplication, corruption, delay, in that order. */
export class FaultyLink {
  readonly counts = noCounts();
  state: LinkState = {};
  private generator: Random | undefined;
  private inBurst: boolean | undefined;
  private busyUntilMs = 0;
  private lastReleaseMs = 0;
  private lastOrder = 0;
  private held = 0;

  constructor(
    private readonly seed: number,
    private readonly from: string,
    private readonly to: string,
  ) {}

  /** The copies of one message that get through: none, one or two. Call `release` for each when its time has come. */
  admit(nowMs: number, resent: boolean): Passage[] {
    const { counts, state } = this;
    counts.sent++;
    if (resent) counts.resent++;
    if (state.partition) return this.drop('cut');
    const lostInBurst = state['burst-loss'] && this.meetsBurst(state['burst-loss']);
    if (lostInBurst || this.happens(state.loss?.rate)) return this.drop('lost');
    if (this.held >= MOST_HELD) return this.drop('overflowed');

    let leavesAtMs = nowMs;
    const limit = state['rate-limit'];
    if (limit) {
      const intervalMs = 1000 / limit.perSecond;
      if (this.busyUntilMs - nowMs > limit.queue * intervalMs) return this.drop('overflowed');
      leavesAtMs = Math.max(nowMs, this.busyUntilMs);
      this.busyUntilMs = leavesAtMs + intervalMs;
    } else this.busyUntilMs = 0;

    const passages = [this.passage(nowMs, leavesAtMs)];
    if (this.happens(state.duplicate?.rate)) {
      counts.duplicated++;
      passages.push(this.passage(nowMs, leavesAtMs));
    }
    return passages;
  }

  release(passage: Passage, nowMs: number): void {
    const { counts } = this;
    this.held--;
    if (passage.order < this.lastOrder) counts.reordered++;
    this.lastOrder = Math.max(this.lastOrder, passage.order);
    if (!passage.timed) return;
    const delayMs = nowMs - passage.sentAtMs;
    counts.meanDelayMs += (delayMs - counts.meanDelayMs) / ++counts.delayed;
    counts.maxDelayMs = Math.max(counts.maxDelayMs, delayMs);
  }

  /** The sender has crashed, and what it held back is gone. */
  forgetHeld(): void {
    this.held = 0;
    this.busyUntilMs = 0;
    this.lastReleaseMs = 0;
  }

  private passage(sentAtMs: number, leavesAtMs: number): Passage {
    const { delay, corrupt } = this.state;
    const damage = this.happens(corrupt?.rate) ? this.random() : undefined;
    if (damage !== undefined) this.counts.corrupted++;
    let releaseAtMs = leavesAtMs + (delay ? drawDelayMs(delay, this.random) : 0);
    if (delay && !delay.reorder) releaseAtMs = Math.max(releaseAtMs, this.lastReleaseMs);
    this.lastReleaseMs = releaseAtMs;
    this.held++;
    return {
      order: this.counts.sent,
      sentAtMs,
      releaseAtMs,
      timed: delay !== undefined || releaseAtMs > sentAtMs,
      damage,
    };
  }

  /** Gilbert-Elliott: a two-state chain that takes one step per message, and starts in its steady state. */
  private meetsBurst({ rate, length, badLoss, goodLoss }: BurstLoss): boolean {
    if (this.inBurst === undefined) this.inBurst = this.happens(rate);
    else this.inBurst = this.happens(this.inBurst ? 1 - 1 / length : rate / (1 - rate) / length);
    return this.happens(this.inBurst ? badLoss : goodLoss);
  }

  private drop(cause: 'cut' | 'lost' | 'overflowed'): Passage[] {
    this.counts[cause]++;
    this.counts.dropped++;
    return [];
  }

  private happens(chance = 0): boolean {
    return chance > 0 && this.random() < chance;
  }

  private get random(): Random {
    this.generator ??= seededRandom(this.seed, 'link', this.from, this.to);
    return this.generator;
  }
}

export function flipBit(bytes: Uint8Array, damage: number): Uint8Array {
  const bit = Math.floor(damage * bytes.length * 8);
  bytes[bit >> 3]! ^= 1 << (bit & 7);
  return bytes;
}
