import { methodNamed } from '@faircell/methods';
import type { BucketShape } from '@faircell/solver';
import type { Inspection } from '@faircell/wire';
import type { Host } from './host.ts';

/** A station's last Bucket-filling, as the paper's figure draws it. */
export function fillingOf({ station, assignment }: Host): Inspection['filling'] {
  if (!station) return undefined;
  const { own, fixedLoad, utility, neighbours, demand, amount, state, firstShare, holder } = station.table;
  return {
    round: station.round,
    level: methodNamed(assignment.algorithm)?.marginalOf?.(utility).at(own.load) ?? own.marginal,
    fixedLoad,
    buckets: state.map((kept, bucket) => {
      const { offset, width } = Object(Object(kept).state ?? kept) as Partial<BucketShape>;
      const shape = typeof offset === 'number' && typeof width === 'number' ? { floor: -offset / width, width } : {};
      const others = Array.from(
        holder.subarray(firstShare[bucket], firstShare[bucket + 1]),
        (at) => neighbours[at]!.id,
      );
      return { others, demand: demand[bucket]!, amount: amount[bucket]!, ...shape };
    }),
  };
}
