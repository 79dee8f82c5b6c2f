import { catalogOf } from '../demand/catalog.ts';
import type { Snapshot } from '../demand/snapshot.ts';
import type { ExplicitForm } from './explicit-schema.ts';
import type { Frame, Scenario } from './scenario.ts';

export function fromExplicit(form: ExplicitForm): Scenario {
  const { $schema, version, catalog, regions, frames: written, ...rest } = form;
  const weights = Float64Array.from(regions, ({ requests = 0 }) => requests);
  const demand: Snapshot = {
    spreads: catalog ? [{ requests: 1, weights, catalog: catalogOf(catalog) }] : [],
    listed: listedFrom(regions.map((region) => region.demand)),
  };
  let last: Frame = { atMs: 0, demand, hotspots: form.hotspots, users: form.users };
  const frames = written.map((frame) => {
    last = {
      atMs: frame.at,
      demand: changedBy(frame, last.demand),
      hotspots: frame.hotspots ?? last.hotspots,
      users: frame.users ?? last.users,
    };
    return last;
  });
  return { ...rest, regions: regions.map(({ coveredBy }) => ({ coveredBy })), demand, frames };
}

/** What a frame leaves out stays as it was. */
function changedBy({ requests, catalog, demand }: ExplicitForm['frames'][number], earlier: Snapshot): Snapshot {
  return {
    spreads: earlier.spreads.map((spread) => ({
      requests: 1,
      weights: requests ? Float64Array.from(requests) : spread.weights,
      catalog: catalog ? catalogOf(catalog) : spread.catalog,
    })),
    listed: demand ? listedFrom(demand) : earlier.listed,
  };
}

function listedFrom(byRegion: readonly (Map<string, number> | undefined)[]): Snapshot['listed'] {
  const listed = new Map<number, Map<string, number>>();
  byRegion.forEach((demands, region) => {
    if (demands?.size) listed.set(region, demands);
  });
  return listed;
}
