import { isStationFault, type StationFault, type TimedEvent } from './events.ts';
import { activeEvents, lastBeganMs, nextBoundaryMs } from './timing.ts';

/** What the events make of one station at one moment. */
export interface Condition {
  state: 'running' | 'stopped' | 'crashed';
  /** When it last lost its memory, or −∞. */
  wipedAtMs: number;
  /** When the present pause began, or ∞. The stops of a slow station are no pause. */
  pausedAtMs: number;
  untilMs: number;
}

/** A slow station runs for the first 1/factor of each period, and is stopped for the rest. */
const SLOW_PERIOD_MS = 200;

export function faultsOfStation(events: readonly TimedEvent[], id: string): StationFault[] {
  return events.filter(isStationFault).filter(({ station }) => station === id);
}

export function conditionAt(faults: readonly StationFault[], nowMs: number): Condition {
  const condition: Condition = {
    state: 'running',
    wipedAtMs: Number.NEGATIVE_INFINITY,
    pausedAtMs: Number.POSITIVE_INFINITY,
    untilMs: nextBoundaryMs(faults, nowMs),
  };
  let restartedAtMs = Number.NEGATIVE_INFINITY;
  const beganMs = (fault: StationFault): number => lastBeganMs(fault, nowMs);
  for (const fault of faults) {
    if (fault.kind === 'restart') restartedAtMs = Math.max(restartedAtMs, beganMs(fault));
    if (fault.kind === 'crash' || fault.kind === 'restart')
      condition.wipedAtMs = Math.max(condition.wipedAtMs, beganMs(fault));
  }
  const active = activeEvents(faults, nowMs);
  // A restart ends any crash or pause before it.
  const standing = active.filter((fault) => beganMs(fault) >= restartedAtMs);
  if (standing.some(({ kind }) => kind === 'crash')) return { ...condition, state: 'crashed' };
  const pause = standing.find(({ kind }) => kind === 'pause');
  if (pause) return { ...condition, state: 'stopped', pausedAtMs: beganMs(pause) };

  const slow = active.findLast((fault) => fault.kind === 'slow');
  if (!slow) return condition;
  let periodStartMs = beganMs(slow) + Math.floor((nowMs - beganMs(slow)) / SLOW_PERIOD_MS) * SLOW_PERIOD_MS;
  if (periodStartMs + SLOW_PERIOD_MS <= nowMs) periodStartMs += SLOW_PERIOD_MS;
  const stopAtMs = periodStartMs + SLOW_PERIOD_MS / slow.factor;
  const running = nowMs < stopAtMs;
  const untilMs = Math.min(condition.untilMs, running ? stopAtMs : periodStartMs + SLOW_PERIOD_MS);
  return { ...condition, state: running ? 'running' : 'stopped', untilMs };
}
