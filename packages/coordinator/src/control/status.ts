import { digest } from '@faircell/runs';
import type { Status } from '@faircell/wire';
import type { Coordinator } from '../coordinator.ts';
import { resultOf } from '../measures/result.ts';

/** How the testbed stands. Reading it changes nothing. `full` adds the routing and the policies. */
export function statusOf(coordinator: Coordinator, full = false): Status {
  const { attempt } = coordinator;
  if (!attempt) return { phase: 'waiting', missing: coordinator.missing };
  const { director, number, folder } = attempt;
  const { world, verdict, experiment } = director;
  const elapsedMs = attempt.nowMs();
  return {
    phase: 'running',
    attempt: number,
    folder,
    elapsedMs,
    scenarioRevision: `${number}-${digest([world.stations.length, world.buckets.length, world.changes])}`,
    onLoss: experiment.settings.onLoss,
    paceMs: experiment.settings.paceMs,
    faults: attempt.faults(),
    shares: director.observer.measures.live(),
    result: resultOf(director, verdict.outcome, elapsedMs, !full),
  };
}
