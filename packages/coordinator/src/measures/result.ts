import { claimsOf, linkTraffic, messageCounts, roundedMs } from '@faircell/metrics';
import type { Result } from '@faircell/model';
import { comparePolicies } from '@faircell/solver';
import type { Director } from '../director.ts';
import { messageFor } from './verdict.ts';

/** The result so far. A brief one is quick to make: it has no routing and no policies. */
export function resultOf(director: Director, outcome: Result['outcome'], nowMs: number, brief = false): Result {
  const { observer, world, settlement } = director;
  const { settings } = director.experiment;
  const { accuracy, target } = observer;
  const stations = world.slices.map(({ id }, station) => ({
    id,
    load: observer.lifeOf(station) ? accuracy.loadOf(station) : 0,
    optimalLoad: target.optimalLoads[station]!,
    state: observer.stateOf(station),
    round: observer.reports.get(id)?.life?.round ?? 0,
    pid: observer.reports.get(id)?.pid,
  }));
  // Amounts can be matched with buckets only if the station has worked on the present slice.
  const amountsOf = (station: number): number[] | undefined =>
    observer.reports.get(stations[station]!.id)?.topologyRevision === world.topologyRevisions[station]
      ? observer.lifeOf(station)?.amounts
      : undefined;
  const claims = claimsOf(world.scenario, world.buckets, amountsOf, settings.tolerance);
  const silent = new Set(observer.silentLinks().map(({ from, to }) => JSON.stringify([from, to])));
  const reached = target.down.size < stations.length ? accuracy.reachedAt() : undefined;
  const order = (id: string): number => world.indexOf.get(id) ?? 0;
  const atRest = settlement && outcome !== 'running' && outcome !== 'interrupted' && outcome !== 'timeout';
  const result: Result = {
    version: 1,
    converged: outcome === 'converged',
    outcome,
    message: '',
    algorithm: settings.algorithm,
    tolerance: settings.tolerance,
    rounds: observer.rounds(),
    timeMs: roundedMs(atRest ? settlement.atMs : nowMs),
    roundsToTolerance: reached?.round ?? null,
    timeToToleranceMs: reached ? roundedMs(reached.timeMs) : null,
    loadError: accuracy.loadError(),
    demand: claims.demand,
    messages: messageCounts(observer.tallies.values()),
    stations,
    policies: brief
      ? undefined
      : comparePolicies(director.servingScenario(), target.optimalLoads, settings.seed, world.absent),
    timeline: director.timeline.map((entry) => ({ ...entry, atMs: roundedMs(entry.atMs) })),
    links: linkTraffic(observer.tallies.values())
      .map((link) => ({ ...link, silent: silent.has(JSON.stringify([link.from, link.to])) }))
      .sort((a, b) => order(a.from) - order(b.from) || order(a.to) - order(b.to)),
    routing: brief ? [] : claims.routing(),
  };
  return { ...result, message: messageFor(result) };
}
