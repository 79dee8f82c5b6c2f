import { createHash } from 'node:crypto';
import { digest, type Experiment, type Settings } from '@faircell/runs';
import type { Assignment, DemandSchedule, StationSettings } from '@faircell/wire';
import type { World } from '../world/world.ts';
import { type FaultList, faultListsOf } from './fault-lists.ts';

export interface AssignmentOptions {
  attempt: number;
  /** Whether faults on stations are brought about by real signals. */
  signalled: boolean;
}

export function stationSettings(settings: Settings): StationSettings {
  const { onLoss, tolerance, paceMs, deadAfterMs, maxRounds, rho, alpha, epsilon } = settings;
  const textbook = rho !== undefined && alpha !== undefined && epsilon !== undefined;
  const params = textbook ? { rho, alpha, epsilon } : settings.params;
  return { onLoss, tolerance, paceMs, deadAfterMs, maxRounds, params };
}

/** What each station is to work on, and which stations have yet to show that they do. */
export class Assignments {
  private readonly assignments: Assignment[] = [];
  private readonly awaited = new Set<number>();
  private world!: World;
  private common!: Pick<Assignment, 'attempt' | 'algorithm' | 'settings' | 'logLevel' | 'seed'>;
  private commonRevision = '';
  private faultLists: FaultList[] = [];

  constructor(
    experiment: Experiment,
    world: World,
    private readonly options: AssignmentOptions,
  ) {
    this.replan(experiment, world);
  }

  get all(): readonly Assignment[] {
    return this.assignments;
  }

  /** Stations that get their assignment with each reply, until they report that they have it. */
  get unconfirmed(): ReadonlySet<number> {
    return this.awaited;
  }

  /** The events or the settings have changed. */
  replan({ events, settings }: Experiment, world: World): void {
    const { attempt, signalled } = this.options;
    const { algorithm, logLevel, seed } = settings;
    this.world = world;
    this.common = { attempt, algorithm, settings: stationSettings(settings), logLevel, seed };
    this.commonRevision = digest(this.common);
    this.faultLists = faultListsOf(events, world, signalled, world.sinceMs);
    this.renew(world.stations.keys());
  }

  /** Faults travel with their times, so time alone changes an assignment only through the scenario. */
  follow(world: World): void {
    const { topologies, buckets } = this.world;
    this.world = world;
    if (world.topologies !== topologies) this.renew(world.stations.keys());
    else if (world.buckets !== buckets) {
      const changed = world.buckets.filter((bucket, index) => bucket !== buckets[index]);
      this.renew(new Set(changed.flatMap(({ holders }) => holders)));
    }
  }

  /** A station has reported that it works on this revision. */
  confirm(station: number, revision: string): void {
    if (revision === this.assignments[station]!.revision) this.awaited.delete(station);
    else this.awaited.add(station);
  }

  /** A station answers any assignment with a report, so this is also the way to ask for one. */
  sendAgain(station: number): void {
    this.awaited.add(station);
  }

  private renew(stations: Iterable<number>): void {
    for (const station of stations) {
      const { faults, revision: faultsRevision } = this.faultLists[station]!;
      const topologyRevision = this.world.topologyRevisions[station]!;
      const demand = scheduleOf(this.world, station);
      const revision = revisionOf(`${this.commonRevision} ${topologyRevision} ${faultsRevision}`, demand);
      if (revision === this.assignments[station]?.revision) continue;
      const topology = this.world.topologies[station]!;
      this.assignments[station] = { ...this.common, revision, topology, topologyRevision, demand, faults };
      this.awaited.add(station);
    }
  }
}

function scheduleOf({ frameTimesMs, buckets, ownBucket, sharedBuckets }: World, station: number): DemandSchedule {
  const own = ownBucket[station];
  return {
    timesMs: frameTimesMs,
    fixedLoad: own === undefined ? frameTimesMs.map(() => 0) : buckets[own]!.demands,
    buckets: sharedBuckets[station]!.map((bucket) => buckets[bucket]!.demands),
  };
}

/**
 * A restarted coordinator comes to the same revision, and so disturbs nobody. Demand is hashed as bytes, since a week
 * of frames would take long to write as text.
 */
function revisionOf(otherParts: string, { fixedLoad, buckets }: DemandSchedule): string {
  const demands = new Float64Array(fixedLoad.length * (buckets.length + 1));
  for (const [row, values] of [fixedLoad, ...buckets].entries()) demands.set(values, row * fixedLoad.length);
  return createHash('sha256').update(otherParts).update(demands).digest('hex').slice(0, 16);
}
