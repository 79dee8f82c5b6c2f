import { methodNamed } from '@faircell/methods';
import type { BucketShape } from '@faircell/solver';
import type { Inspection } from '@faircell/wire';
import type { Host } from './host.ts';

/** A station's last Bucket-filling, as the paper's figure draws it. */
export function fillingOf({ station, assignment }: Host): Inspection['filling'] {
  if (!station) return undefined;
  const { own, fixedLoad, buckets, utility } = station.view;
  return {
    round: station.round,
    level: methodNamed(assignment.algorithm)?.marginalOf?.(utility).at(own.load) ?? own.marginal,
    fixedLoad,
    buckets: buckets.map(({ shares, demand, amount, state }) => {
      const { offset, width } = Object(state) as Partial<BucketShape>;
      const shape = typeof offset === 'number' && typeof width === 'number' ? { floor: -offset / width, width } : {};
      return { others: shares.map(({ neighbour }) => neighbour.id), demand, amount, ...shape };
    }),
  };
}
