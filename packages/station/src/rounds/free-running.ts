// The timing of a station that has left lock-step.

import type { Link } from '../link/link.ts';

/** How long `proceed` waits on a network that has lost nothing, where a late neighbour is more likely busy. */
const CLEAN_TIMEOUT_MS = 1000;
const UNMEASURED_LATENCY_MS = 20;
const LEAST_LATENCY_MS = 1;
/** A round may come a little before the latency is over, and times out a little after it. */
const EARLY = 0.9;
const LATE = 1.1;
/** Spinning while a neighbour is silent, or while nothing moves, would only burn rounds: they slow down to this. */
const LONGEST_BACK_OFF_MS = 100;
const IDLE_ROUNDS_BEFORE_SLOWING = 16;
const SILENCE_SHARE = 1 / 32;

function latencyMs(links: readonly Link[]): number {
  let longestMs = 0;
  for (const { quality } of links) longestMs = Math.max(longestMs, quality.roundTripMs / 2);
  return Math.max(longestMs || UNMEASURED_LATENCY_MS, LEAST_LATENCY_MS);
}

/** Rounds that come faster than messages travel do not converge. */
export function leastRoundMs(live: readonly Link[], idleRounds: number): number {
  const latency = latencyMs(live);
  const backOffMs = latency * (idleRounds / IDLE_ROUNDS_BEFORE_SLOWING) ** 2;
  return Math.max(EARLY * latency, Math.min(backOffMs, LONGEST_BACK_OFF_MS));
}

/** How long after its last round a station stops waiting for `missing`. */
export function timeoutMs(
  live: readonly Link[],
  missing: readonly Link[],
  lossy: boolean,
  steppedAtMs: number,
): number {
  let spreadMs = 0;
  for (const { quality } of live) spreadMs = Math.max(spreadMs, quality.deviationMs);
  // Two round trips that are seldom exceeded, as on a link.
  if (!lossy) return CLEAN_TIMEOUT_MS + 2 * (2 * latencyMs(live) + 4 * spreadMs);
  let silenceMs = 0;
  for (const { quality } of missing) silenceMs = Math.max(silenceMs, steppedAtMs - quality.heardAtMs);
  return Math.max(LATE * latencyMs(live) + spreadMs, Math.min(SILENCE_SHARE * silenceMs, LONGEST_BACK_OFF_MS));
}
