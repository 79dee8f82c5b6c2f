import { scenarioAfterEvents } from '@faircell/coordinator';
import { bucketsOf, outcomeOf, type Result, scenarioAtTime, type TraceRow } from '@faircell/model';
import type { Experiment } from '@faircell/runs';
import { type CurvePoint, curveOf } from './curves.ts';
import type { Source } from './inputs/source.ts';

/** A result's times are rounded to the microsecond. */
const ROUNDING_MS = 0.001;

/** By the name of their column. Null where the run has none. */
export type Measures = Record<string, number | null>;

/** What a sweep keeps of one run. */
export interface RunRecord {
  outcome: string;
  measures: Measures;
  curve?: CurvePoint[];
  /** The run's own folder inside the sweep's, if it has one. */
  folder?: string;
}

export interface RunOutput {
  record: RunRecord;
  /** What its plug-in read. */
  read: Source[];
}

export function recordOf(experiment: Experiment, { result, trace }: { result: Result; trace: TraceRow[] }): RunRecord {
  const { messages, demand } = result;
  const measures: Measures = {
    loadError: result.loadError,
    rounds: result.rounds,
    roundsToTolerance: result.roundsToTolerance,
    timeMs: result.timeMs,
    timeToToleranceMs: result.timeToToleranceMs,
    messagesSent: messages.sent,
    messagesResent: messages.resent,
    messagesDropped: messages.dropped,
    stations: result.stations.length,
    cacheRelated: demand.cacheRelated,
    unserved: demand.unserved,
    overclaimed: demand.overclaimed,
    ...policyMeasures(result),
    bytesSent: messages.bytes ?? null,
    bytesToTolerance: result.reached?.find(({ loadError }) => loadError <= result.tolerance)?.bytes ?? null,
    hitRatio: demand.hitRatio ?? null,
    sharedRatio: sharedRatioOf(experiment, result),
    ...trackingMeasures(experiment, result),
  };
  return { outcome: outcomeOf(result), measures, curve: curveOf(trace) };
}

/** Whether a measure says something of a run that did not converge. The others stay out of the means for such runs. */
export function needsNoConvergence(measure: string): boolean {
  return measure === 'hitRatio' || measure === 'sharedRatio' || measure.startsWith('tracking.');
}

function policyMeasures({ policies = [] }: Result): Measures {
  const measures: Measures = {};
  for (const { policy, tiers, ...figures } of policies) {
    for (const [name, value] of Object.entries(figures)) measures[`${policy}.${name}`] = value;
    for (const { tier, share } of tiers) measures[`${policy}.tier.${tier}`] = share;
  }
  return measures;
}

/** The share of the cache-related demand that has several holders, which is all that stations can move. */
function sharedRatioOf({ scenario: first, events, settings }: Experiment, { timeMs, timeline }: Result): number {
  const endMs = timeline.reduce((latest, { atMs }) => Math.max(latest, atMs), timeMs) + ROUNDING_MS;
  const scenario = scenarioAtTime(scenarioAfterEvents(first, events, endMs), endMs * settings.speed);
  let [all, shared] = [0, 0];
  for (const { demand, holders } of bucketsOf(scenario)) {
    all += demand;
    if (holders.length > 1) shared += demand;
  }
  return all > 0 ? shared / all : 0;
}

/** None for a run that ended before the last frame: a mean over a part of the day cannot be compared. */
function trackingMeasures({ scenario, settings }: Experiment, { tracking }: Result): Measures {
  const lastFrameMs = (scenario.frames.at(-1)?.atMs ?? 0) / settings.speed;
  if (!tracking || tracking.durationMs + ROUNDING_MS < lastFrameMs) return {};
  const measures: Measures = {};
  for (const [split, experience] of Object.entries({ '': tracking, ...tracking.baselines })) {
    for (const name of ['misplaced', 'unserved', 'overload'] as const) {
      const share = experience[name];
      if (share) measures[['tracking', split, name].filter(Boolean).join('.')] = share.mean;
    }
  }
  return { ...measures, 'tracking.worstMisplaced': tracking.misplaced.worst };
}
