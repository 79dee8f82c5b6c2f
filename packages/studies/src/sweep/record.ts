import type { Result } from '@faircell/model';

/** What a sweep keeps of one run. */
export interface RunRecord {
  outcome: string;
  /** By the name of their column. Null where the run has none. */
  measures: Record<string, number | null>;
  /** The run's own folder inside the sweep's, if it has one. */
  folder?: string;
}

export function recordOf(result: Result): RunRecord {
  const { messages, demand } = result;
  const measures: RunRecord['measures'] = {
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
  };
  for (const { policy, tiers, ...figures } of result.policies ?? []) {
    for (const [name, value] of Object.entries(figures)) measures[`${policy}.${name}`] = value;
    for (const { tier, share } of tiers) measures[`${policy}.tier.${tier}`] = share;
  }
  return { outcome: result.outcome, measures };
}
