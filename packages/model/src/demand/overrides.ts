import type { Scenario } from '../scenario/scenario.ts';
import { type Bucket, bucketFrom, bucketsOf, type RegionFile, type RegionFileDemand } from './buckets.ts';
import { demandIn } from './snapshot.ts';

type Overrides = Map<number, Map<string, number>>;

/** The scenario in which these region-files have this demand at all times. Of two for the same one, the later wins. */
export function withOverrides(scenario: Scenario, changes: Iterable<RegionFileDemand>): Scenario {
  const overrides = copyOf(scenario);
  for (const { region, file, demand } of changes) setOverride(overrides, region, file, demand);
  return overrides.size > 0 ? { ...scenario, overrides } : scenario;
}

/** A scenario's buckets, kept up to date while the demand of single region-files is overridden. */
export class BucketTable {
  /** The table's own copy, with the overrides so far. */
  readonly scenario: Scenario;
  buckets: Bucket[];
  readonly #overrides: Overrides;
  readonly #without: ReadonlySet<string>;
  readonly #caches: Map<string, readonly string[]>;
  /** By region, the buckets that have a part in it. Made when the first override comes. */
  #bucketsIn: number[][] | undefined;

  /** `without` and `kept` are those of `bucketsOf`. */
  constructor(scenario: Scenario, options: { without?: ReadonlySet<string>; kept?: Iterable<RegionFile> } = {}) {
    this.#overrides = copyOf(scenario);
    this.#without = options.without ?? new Set();
    this.#caches = new Map(scenario.stations.map(({ id, cache }) => [id, this.#without.has(id) ? [] : cache]));
    this.scenario = { ...scenario, overrides: this.#overrides };
    this.buckets = bucketsOf(this.scenario, this.#without, options.kept);
  }

  /**
   * Sets a region-file's demand for all times, or with `undefined` gives it its own again. Gives the index of the one
   * bucket that was replaced; `uncached` if no station holds the file there; or `regrouped` if the region-file was in
   * no bucket for lack of demand, so that all buckets had to be made anew.
   */
  override(region: number, file: string, demand: number | undefined): number | 'uncached' | 'regrouped' {
    setOverride(this.#overrides, region, file, demand);
    const isTarget = (part: RegionFile): boolean => part.region === region && part.file === file;
    this.#bucketsIn ??= bucketsByRegion(this.scenario, this.buckets);
    const index = this.#bucketsIn[region]!.find((candidate) => this.buckets[candidate]!.parts.some(isTarget));
    if (index !== undefined) {
      const { holders, parts } = this.buckets[index]!;
      const changed = { region, file, demand: demand ?? demandIn(this.scenario.demand, region, file) };
      const newParts = parts.map((part) => (isTarget(part) ? changed : part));
      this.buckets[index] = bucketFrom(this.scenario, holders, newParts);
      return index;
    }
    if (!this.scenario.regions[region]!.coveredBy.some((id) => this.#caches.get(id)!.includes(file))) return 'uncached';
    // Parts whose demand was overridden with zero stay, so no bucket disappears.
    const present = this.buckets.flatMap(({ parts }) => parts.filter((part) => part.demand === 0));
    this.buckets = bucketsOf(this.scenario, this.#without, [...present, { region, file }]);
    this.#bucketsIn = undefined;
    return 'regrouped';
  }
}

function copyOf({ overrides }: Scenario): Overrides {
  return new Map(Array.from(overrides ?? [], ([region, demands]) => [region, new Map(demands)]));
}

function setOverride(overrides: Overrides, region: number, file: string, demand: number | undefined): void {
  const demands = overrides.get(region) ?? new Map<string, number>();
  if (demand === undefined) demands.delete(file);
  else demands.set(file, demand);
  if (demands.size > 0) overrides.set(region, demands);
  else overrides.delete(region);
}

function bucketsByRegion({ regions }: Scenario, buckets: readonly Bucket[]): number[][] {
  const indices = regions.map((): number[] => []);
  buckets.forEach(({ parts }, index) => {
    for (const { region } of parts) if (indices[region]!.at(-1) !== index) indices[region]!.push(index);
  });
  return indices;
}
