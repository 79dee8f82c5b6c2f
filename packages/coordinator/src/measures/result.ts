import { claimsOf, linkTraffic, messageCounts, roundedMs } from '@faircell/metrics';
import { type Outcome, outcomeFields, type Result } from '@faircell/model';
import { comparePolicies } from '@faircell/solver';
import type { Director } from '../director.ts';
import { demandsAt } from '../world/world.ts';
import { messageFor } from './verdict.ts';

/** The result so far. A brief one is quick to make: it has no routing and no policies. */
export function resultOf(director: Director, outcome: Outcome, nowMs: number, brief = false): Result {
  const { observer, world } = director;
  const { settlement } = director.verdict;
  const { settings } = director.experiment;
  const { accuracy, target } = observer;
  const stations = world.stations.map(({ id }, station) => ({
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
  const scenario = world.scenarioAt(nowMs);
  const demands = demandsAt(world, nowMs);
  const buckets = world.buckets.map((bucket, index) => ({ ...bucket, demand: demands[index]! }));
  // Stations that are down cache nothing.
  const caching = scenario.stations.map((station, index) =>
    world.down.has(index) ? { ...station, cache: [] } : station,
  );
  const serving = { ...scenario, stations: caching };
  const absent = new Set(Array.from(world.absent, (station) => stations[station]!.id));
  const claims = claimsOf(scenario, buckets, amountsOf, settings.tolerance);
  const silent = new Set(observer.silentLinks().map(({ from, to }) => JSON.stringify([from, to])));
  const reached = target.down.size < stations.length ? accuracy.reachedAt() : undefined;
  const order = (id: string): number => world.indexOf.get(id) ?? 0;
  const atRest = settlement && !['running', 'interrupted', 'timeout', 'cut-off'].includes(outcome);
  const result: Result = {
    version: 1,
    converged: outcome === 'converged',
    ...outcomeFields(outcome),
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
    policies: brief ? undefined : comparePolicies(serving, target.optimalLoads, settings.seed, absent),
    timeline: director.timeline.entries.map((entry) => ({ ...entry, atMs: roundedMs(entry.atMs) })),
    links: linkTraffic(observer.tallies.values())
      .map((link) => ({ ...link, silent: silent.has(JSON.stringify([link.from, link.to])) }))
      .sort((a, b) => order(a.from) - order(b.from) || order(a.to) - order(b.to)),
    routing: brief ? [] : claims.routing(),
  };
  return { ...result, message: messageFor(result) };
}
