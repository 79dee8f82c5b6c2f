import { claimsOf, linkTraffic, messageCounts, roundedMs } from '@faircell/metrics';
import {
  demandSummary,
  type LinkResult,
  type Outcome,
  outcomeFields,
  type PolicySummary,
  type Result,
  type RunSeries,
  routingOf,
} from '@faircell/model';
import { comparePolicies } from '@faircell/solver';
import type { Director } from '../director.ts';
import { demandsAt, type World } from '../world/world.ts';
import { messageFor } from './verdict.ts';

/** With these outcomes a run ends at the present moment, even if its stations came to rest earlier. */
const UNFINISHED: readonly Outcome[] = ['running', 'interrupted', 'timeout', 'cut-off'];

/** Measures all that has been reported, without waiting for more, and gives what a run's folder keeps. */
export function concludeRun(director: Director, outcome: Outcome, nowMs: number): { result: Result } & RunSeries {
  const { observer } = director;
  observer.foldUpTo(
    observer.reports.reduce((latest, report) => Math.max(latest, report?.atMs ?? 0), observer.presentMs),
  );
  const result = resultOf(director, outcome, nowMs);
  return { result, ...observer.measures.series(result.timeMs) };
}

/** The result so far. A brief one is quick to make: it has no routing and no policies. */
export function resultOf(director: Director, outcome: Outcome, nowMs: number, brief = false): Result {
  const { observer, world } = director;
  const { settlement } = director.verdict;
  const { settings } = director.experiment;
  const timeMs = roundedMs(settlement && !UNFINISHED.includes(outcome) ? settlement.atMs : nowMs);
  const loadError = observer.loadError();
  const reached = reachedOf(director, loadError);
  const toTolerance = reached.find((level) => level.loadError === settings.tolerance);
  const { demand, amounts } = demandOf(director);
  const optimalLoads = observer.optimalLoads();
  const result: Result = {
    version: 1,
    converged: outcome === 'converged',
    ...outcomeFields(outcome),
    message: '',
    algorithm: settings.algorithm,
    tolerance: settings.tolerance,
    rounds: observer.rounds(),
    timeMs,
    roundsToTolerance: toTolerance?.round ?? null,
    timeToToleranceMs: toTolerance?.timeMs ?? null,
    loadError,
    reached,
    tracking: observer.measures.tracking(timeMs),
    demand,
    messages: messageCounts(observer.tallies.values()),
    stations: world.stations.map(({ id }, station) => ({
      id,
      load: observer.lifeOf(station)?.load ?? 0,
      optimalLoad: optimalLoads[station]!,
      state: observer.stateOf(station),
      round: observer.reports[station]?.life?.round ?? 0,
      pid: observer.reports[station]?.pid,
    })),
    policies: brief ? undefined : policiesOf(director),
    timeline: director.timeline.entries.map((entry) => ({ ...entry, atMs: roundedMs(entry.atMs) })),
    links: linksOf(director),
    routing: brief ? [] : routingOf(world.scenario, world.buckets, amounts, observer.presentMs * settings.speed),
  };
  return { ...result, message: messageFor(result) };
}

/** The measures can be behind the latest reports, so a level that these contradict is left out. */
function reachedOf({ observer, world }: Director, loadError: number): NonNullable<Result['reached']> {
  if (world.down.size === world.stations.length) return [];
  return observer.measures.reached().filter((level) => loadError <= level.loadError);
}

function demandOf({ observer, world, experiment }: Director): { demand: Result['demand']; amounts: number[][] } {
  const demands = demandsAt(world, observer.presentMs);
  const buckets = world.buckets.map(({ holders }, bucket) => ({ holders, demand: demands[bucket]! }));
  // Amounts can be matched with buckets only if the station has worked on the present topology.
  const stationAmounts = world.topologyRevisions.map((revision, station) =>
    observer.reports[station]?.topologyRevision === revision ? observer.lifeOf(station)?.amounts : undefined,
  );
  const { amounts, ...unmet } = claimsOf(buckets, stationAmounts, experiment.settings.tolerance);
  const summary = demandSummary(world.scenarioAt(observer.presentMs), buckets, absentIds(world));
  return { demand: { ...summary, ...unmet }, amounts };
}

function policiesOf({ observer, world, experiment }: Director): PolicySummary[] {
  const scenario = world.scenarioAt(observer.presentMs);
  // Stations that are down cache nothing.
  const stations = scenario.stations.map((station, at) => (world.down.has(at) ? { ...station, cache: [] } : station));
  const { seed } = experiment.settings;
  return comparePolicies({ ...scenario, stations }, observer.optimalLoads(), seed, absentIds(world));
}

function linksOf({ observer, world }: Director): LinkResult[] {
  const silent = new Set(observer.silentLinks().map(({ from, to }) => JSON.stringify([from, to])));
  const order = (id: string): number => world.indexOf.get(id) ?? 0;
  return linkTraffic(observer.tallies.values())
    .map((link) => ({ ...link, silent: silent.size > 0 && silent.has(JSON.stringify([link.from, link.to])) }))
    .sort((a, b) => order(a.from) - order(b.from) || order(a.to) - order(b.to));
}

function absentIds({ absent, stations }: World): Set<string> {
  return new Set(Array.from(absent, (station) => stations[station]!.id));
}
