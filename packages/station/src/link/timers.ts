// How long a link waits before it sends again. docs/protocol.md has the same rules in words.

import type { Quality } from './quality.ts';

/** What a station's links have in common at one moment. */
export interface Conditions {
  paceMs: number;
  deadAfterMs: number;
  /** The worst odds of loss on any live link, or zero where loss is not worth minding. */
  lossOdds: number;
  /** The longest round trip measured on any live link, which stands in for those not yet measured. */
  roundTripMs: number;
  /** Whether updates are sent until they arrive. */
  resending: boolean;
}

const HEARTBEAT_MS = 1000;
/** Half a heartbeat's grace keeps a link at rest from being probed because one came a little late. */
const HEARTBEATS_BEFORE_PROBING = 1.5;
/** Probes of a silent neighbour come faster where loss has been seen, since more of them are needed there. */
const PROBE_MS = 100;
const LOSSY_PROBE_MS = 25;
/** On a clean link, this many probes fill the time from the first one to the least `--dead-after`. */
const PROBES_BEFORE_TIME_OUT = 15;
/**
 * On a network that has lost nothing, a missing answer more likely means a busy neighbour. It first gets a few empty
 * messages, the checks, whose sequence numbers show up any loss. Only much later does it get the update again.
 */
export const CHECKS = 4;
const FIRST_CHECK_MS = 30;
const CLEAN_RESEND_MS = 500;
/** Long enough not to flood a slow link before its round trip is known. */
const UNMEASURED_RESEND_MS = 50;
/** Node's timers are no finer than this. */
const LEAST_RESEND_MS = 2;
/** A neighbour that stays silent is more likely down or busy than unlucky, so resends thin out to this part of its silence. */
const BACK_OFF_SHARE = 1 / 8;

/** On a very slow link, heartbeats would otherwise pile up on their way. */
export function heartbeatMs({ roundTripMs }: Quality): number {
  return Math.max(HEARTBEAT_MS, roundTripMs / 4);
}

export function probingStartsAtMs(quality: Quality): number {
  return quality.heardAtMs + HEARTBEATS_BEFORE_PROBING * heartbeatMs(quality);
}

/** Under one latency on a steady link. A varying round trip means queues, which more copies would only lengthen. */
export function resendMs(quality: Quality, conditions: Conditions): number {
  const roundTripMs = quality.roundTripMs || conditions.roundTripMs;
  if (roundTripMs === 0) return UNMEASURED_RESEND_MS;
  return Math.max(LEAST_RESEND_MS, roundTripMs / 3 + 2 * quality.deviationMs);
}

export function probeMs(quality: Quality, conditions: Conditions): number {
  return Math.max(resendMs(quality, conditions), conditions.lossOdds > 0 ? LOSSY_PROBE_MS : PROBE_MS);
}

/** How long an update that was last asked after at `sentAtMs` may go without an acknowledgement. */
export function patienceMs(quality: Quality, conditions: Conditions, checks: number, sentAtMs: number): number {
  if (conditions.lossOdds === 0) {
    const waitMs = checks < CHECKS ? FIRST_CHECK_MS << checks : CLEAN_RESEND_MS;
    return waitMs + conditions.paceMs + 2 * quality.slowRoundTripMs;
  }
  if (!conditions.resending) return Number.POSITIVE_INFINITY;
  // A message and its answer must both get through, which takes this many tries on average.
  const tries = (1 + conditions.lossOdds) * (1 + conditions.lossOdds);
  const backOffMs = (BACK_OFF_SHARE * (sentAtMs - quality.heardAtMs)) / tries;
  return Math.max(resendMs(quality, conditions), Math.min(backOffMs, probeMs(quality, conditions)));
}

/** The more loss a station has seen, the more often it asks before it gives a neighbour up. */
export function probesBeforeTimeOut({ lossOdds }: Conditions): number {
  return PROBES_BEFORE_TIME_OUT * (1 + 2 * lossOdds);
}
