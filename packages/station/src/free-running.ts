import type { Link } from './link.ts';

// The timing of a station that has left lock-step.

/** How long `proceed` waits on a network that has lost nothing. */
const CLEAN_TIMEOUT_MS = 1000;
const UNMEASURED_LATENCY_MS = 20;
const LEAST_LATENCY_MS = 1;
/** Spinning while a neighbour is silent, or while nothing moves, would only burn rounds: they slow down to this. */
const LONGEST_BACK_OFF_MS = 100;

function latencyMs(links: readonly Link[]): number {
  let longestMs = 0;
  for (const { quality } of links) longestMs = Math.max(longestMs, quality.roundTripMs / 2);
  return Math.max(longestMs || UNMEASURED_LATENCY_MS, LEAST_LATENCY_MS);
}

/** Rounds that come faster than messages travel do not converge. */
export function leastRoundMs(live: readonly Link[], idleRounds: number): number {
  const latency = latencyMs(live);
  return Math.max(0.9 * latency, Math.min((latency * idleRounds ** 2) / 256, LONGEST_BACK_OFF_MS));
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
  if (!lossy) return CLEAN_TIMEOUT_MS + 4 * latencyMs(live) + 8 * spreadMs;
  let silenceMs = 0;
  for (const { quality } of missing) silenceMs = Math.max(silenceMs, steppedAtMs - quality.heardAtMs);
  return Math.max(1.1 * latencyMs(live) + spreadMs, Math.min(silenceMs / 32, LONGEST_BACK_OFF_MS));
}
