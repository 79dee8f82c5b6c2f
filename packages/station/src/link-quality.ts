import type { Message } from '@faircell/wire';

/** One long outage must not pass for heavy loss long after it has ended. */
const LONGEST_GAP = 32;
const GAP_GAIN = 1 / 16;
const ROUND_TRIP_GAIN = 1 / 4;

/** What a station has measured of the link to one neighbour: latency from echoes, and loss from sequence numbers. */
export class LinkQuality {
  /** Zero until the first echo. */
  roundTripMs = 0;
  deviationMs = 0;
  /** Messages missed for each that arrives, on the way in and, as the neighbour tells it, on the way out. */
  gapIn = 0;
  gapOut = 0;
  heardAtMs: number;
  lastSequence = -1;
  private theirClockMs = -1;

  constructor(nowMs: number) {
    this.heardAtMs = nowMs;
  }

  /** Takes in a message that is newer than any before it. */
  observe(message: Message, nowMs: number, expected: boolean): void {
    const gap = expected ? Math.min(message.sequence - this.lastSequence - 1, LONGEST_GAP) : 0;
    this.gapIn += GAP_GAIN * (gap - this.gapIn);
    this.gapOut = Math.min(message.gap, LONGEST_GAP);
    this.lastSequence = message.sequence;
    this.heardAtMs = nowMs;
    this.theirClockMs = message.sentAtMs;
    const sampleMs = nowMs - message.echoMs;
    if (message.echoMs < 0 || sampleMs <= 0) return;
    if (this.roundTripMs === 0) this.roundTripMs = sampleMs;
    this.deviationMs += ROUND_TRIP_GAIN * (Math.abs(sampleMs - this.roundTripMs) - this.deviationMs);
    this.roundTripMs += ROUND_TRIP_GAIN * (sampleMs - this.roundTripMs);
  }

  echoMs(nowMs: number): number {
    return this.theirClockMs < 0 ? -1 : this.theirClockMs + (nowMs - this.heardAtMs);
  }

  /** A round trip that is seldom exceeded. */
  get slowRoundTripMs(): number {
    return this.roundTripMs + 4 * this.deviationMs;
  }
}
