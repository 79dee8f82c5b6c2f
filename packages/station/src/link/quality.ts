import type { Message } from '@faircell/wire';

/** One long outage must not pass for heavy loss long after it has ended. */
const MOST_MISSED = 32;
/** The weight of the newest sample in the running means. Loss is the noisier of the two. */
const LOSS_GAIN = 1 / 16;
const ROUND_TRIP_GAIN = 1 / 4;
/** Below these odds, about a hundred messages after the last loss, a link counts as clean again. */
export const NOTICEABLE_LOSS_ODDS = 1e-4;

/** What a station has measured of a link: latency from echoes, as in Jacobson's rule, and loss from sequence numbers. */
export class Quality {
  /** Zero until the first echo. */
  roundTripMs = 0;
  deviationMs = 0;
  /** Messages missed for each that arrives, on the way in and, as the neighbour tells it, on the way out. */
  lossOddsIn = 0;
  lossOddsOut = 0;
  /** When the newest message arrived. Before the first, when the link was made. */
  heardAtMs: number;
  /** The newest message's number and its sender's clock. −1 before the first of the neighbour's present life. */
  lastSequence = -1;
  private theirClockMs = -1;

  constructor(nowMs: number) {
    this.heardAtMs = nowMs;
  }

  get lossOdds(): number {
    return Math.max(this.lossOddsIn, this.lossOddsOut);
  }

  /** A round trip that is seldom exceeded. */
  get slowRoundTripMs(): number {
    return this.roundTripMs + 4 * this.deviationMs;
  }

  /** Takes in a message that is newer than any before it. Those in between count as lost only if they were `expected`. */
  observe(message: Message, nowMs: number, expected: boolean): void {
    const missed = expected ? Math.min(message.sequence - this.lastSequence - 1, MOST_MISSED) : 0;
    this.lossOddsIn += LOSS_GAIN * (missed - this.lossOddsIn);
    this.lossOddsOut = Math.min(message.lossOdds, MOST_MISSED);
    this.lastSequence = message.sequence;
    this.heardAtMs = nowMs;
    this.theirClockMs = message.sentAtMs;
    const sampleMs = nowMs - message.echoMs;
    if (message.echoMs < 0 || sampleMs <= 0) return;
    if (this.roundTripMs === 0) this.roundTripMs = sampleMs;
    this.deviationMs += ROUND_TRIP_GAIN * (Math.abs(sampleMs - this.roundTripMs) - this.deviationMs);
    this.roundTripMs += ROUND_TRIP_GAIN * (sampleMs - this.roundTripMs);
  }

  /** The neighbour has restarted, and numbers its messages from zero again. */
  forgetSequence(): void {
    this.lastSequence = -1;
  }

  echoMs(nowMs: number): number {
    return this.theirClockMs < 0 ? -1 : this.theirClockMs + (nowMs - this.heardAtMs);
  }
}
