import type { Layout } from '../layout.ts';
import type { DemandKeys, DiscDocument } from '../scenario-text.ts';
import type { Site } from '../sites.ts';
import { formatSpan } from '../time/moment.ts';
import type { Weights } from '../time/timeline.ts';
import type { Demand } from './users.ts';

const REQUESTS_PER_USER = 10;

/** A scenario's keys for this demand. `busiest` is the requests of the busiest step, where they are given. */
export function demandKeys(
  { steps, users }: Demand,
  sites: readonly Site[],
  layout: Layout,
  busiest: number | undefined,
): DemandKeys & Pick<DiscDocument, 'frames'> {
  const totals = steps.map(({ weights }) => totalOf(weights));
  const most = totals.reduce((largest, total) => Math.max(largest, total));
  const requestsAt = (index: number): number =>
    busiest === undefined ? rounded(REQUESTS_PER_USER * totals[index]!) : rounded(busiest * (totals[index]! / most));
  const withTraffic = new Set(users ? [] : steps.flatMap(({ weights }) => [...weights.keys()]));
  const stations = [...withTraffic].sort((a, b) => a - b);

  const placesOf = (weights: Weights): Omit<DemandKeys, 'requests'> => {
    if (users) {
      const user = ([index, weight]: [number, number]): object => {
        const { east: x, north: y } = layout.users[index]!;
        return { x, y, weight: weight === 1 ? undefined : rounded(weight) };
      };
      return { users: [...weights].sort(([a], [b]) => a - b).map(user) };
    }
    // Every frame lists every disc, since the nth hotspot of one frame travels to the nth of the next.
    const total = totalOf(weights);
    const hotspot = (index: number): object => {
      const { east: x, north: y } = layout.sites[index]!;
      return { x, y, radius: rounded(sites[index]!.radiusM), share: (weights.get(index) ?? 0) / total };
    };
    return { hotspots: stations.map(hotspot) };
  };

  const frames = steps.slice(1).map(({ atMs, weights }, index) => ({
    at: formatSpan(atMs),
    requests: requestsAt(index + 1),
    ...(weights.size > 0 && placesOf(weights)),
  }));
  // A scenario needs users even if it starts without requests.
  const { weights } = steps.find((step) => step.weights.size > 0)!;
  return { requests: requestsAt(0), ...placesOf(weights), frames: frames.length > 0 ? frames : undefined };
}

/** How weights became requests, for the summary. */
export function describeRequests(
  { requests, frames }: ReturnType<typeof demandKeys>,
  busiest: number | undefined,
): string {
  const most = (frames ?? []).reduce((largest, frame) => Math.max(largest, frame.requests), requests);
  const amount = `${most.toLocaleString('en-US')} ${frames ? 'in the busiest step' : 'in all'}`;
  return busiest === undefined ? `${amount}, ${REQUESTS_PER_USER} for each unit of weight (see --requests)` : amount;
}

function totalOf(weights: Weights): number {
  return [...weights.values()].reduce((sum, weight) => sum + weight, 0);
}

/** Without the last bits that adding up leaves. */
export function rounded(value: number): number {
  return Number(value.toPrecision(12));
}
