import { type Catalog, shareOf } from './catalog.ts';

/**
 * Requests that follow a catalog: a region-file gets `requests` times the region's weight times the file's share.
 * Keeping the three apart is what makes a large catalog cheap.
 */
export interface Spread {
  requests: number;
  /** One for each region. Snapshots share the array while the demand stays in the same places. */
  weights: Float64Array;
  catalog: Catalog;
}

/** The demand of every region-file at one moment. */
export interface Snapshot {
  spreads: readonly Spread[];
  /** By region, the files whose demand is given one by one. It takes the place of what the spreads give them. */
  listed: ReadonlyMap<number, ReadonlyMap<string, number>>;
}

export const NO_DEMAND: Snapshot = { spreads: [], listed: new Map() };

export function demandIn(snapshot: Snapshot, region: number, file: string): number {
  return snapshot.listed.get(region)?.get(file) ?? spreadDemandIn(snapshot, region, file);
}

function spreadDemandIn({ spreads }: Snapshot, region: number, file: string): number {
  let demand = 0;
  for (const { requests, weights, catalog } of spreads) demand += requests * weights[region]! * shareOf(catalog, file);
  return demand;
}

/** What the spreads give a region, for all files together. */
export function spreadRequestsIn({ spreads }: Snapshot, region: number): number {
  let sum = 0;
  for (const { requests, weights } of spreads) sum += requests * weights[region]!;
  return sum;
}

/** A region's demand for all files together. */
export function requestsIn(snapshot: Snapshot, region: number): number {
  let unlisted = spreadRequestsIn(snapshot, region);
  let listed = 0;
  for (const [file, demand] of snapshot.listed.get(region) ?? []) {
    unlisted -= spreadDemandIn(snapshot, region, file);
    listed += demand;
  }
  return Math.max(0, unlisted) + listed;
}

/** The value at `weight` of the way from `from` to `to`. It is exact at both ends, and where the two are equal. */
export function between(from: number, to: number, weight: number): number {
  return from === to ? from : from * (1 - weight) + to * weight;
}

/** The snapshot in which each region-file is at `weight` of the way from one demand to the other. */
export function snapshotBetween(from: Snapshot, to: Snapshot, weight: number): Snapshot {
  const listed = new Map<number, Map<string, number>>();
  for (const [region, demands] of [...from.listed, ...to.listed]) {
    const blended = listed.get(region) ?? new Map<string, number>();
    listed.set(region, blended);
    for (const file of demands.keys()) {
      blended.set(file, between(demandIn(from, region, file), demandIn(to, region, file), weight));
    }
  }
  return { listed, spreads: merged([...scaled(from.spreads, 1 - weight), ...scaled(to.spreads, weight)]) };
}

export function scaled(spreads: readonly Spread[], factor: number): Spread[] {
  return spreads.map((spread) => ({ ...spread, requests: spread.requests * factor }));
}

/** The same demand, with one spread for each catalog. */
export function merged(spreads: readonly Spread[]): Spread[] {
  const byCatalog = new Map<Catalog, Spread>();
  for (const spread of spreads) {
    const other = byCatalog.get(spread.catalog);
    byCatalog.set(spread.catalog, other ? sumOf(other, spread) : spread);
  }
  return [...byCatalog.values()];
}

function sumOf(a: Spread, b: Spread): Spread {
  if (a.weights === b.weights) return { ...a, requests: a.requests + b.requests };
  const weights = a.weights.map((weight, region) => a.requests * weight + b.requests * b.weights[region]!);
  return { requests: 1, weights, catalog: a.catalog };
}

/** The snapshot with these region-files' demand in place of their own. */
export function withListed(snapshot: Snapshot, changes: Snapshot['listed']): Snapshot {
  if (changes.size === 0) return snapshot;
  const listed = new Map(snapshot.listed);
  for (const [region, demands] of changes) listed.set(region, new Map([...(listed.get(region) ?? []), ...demands]));
  return { spreads: snapshot.spreads, listed };
}
