import type { Bucket, Demand } from '@faircell/model';

export interface Claims extends Pick<Demand, 'unserved' | 'overclaimed'> {
  /** `amounts[bucket][holder]`. */
  amounts: number[][];
}

/** What the stations say that they take. `stationAmounts` has each one's y, or nothing if it serves nothing. */
export function claimsOf(
  buckets: readonly Pick<Bucket, 'holders' | 'demand'>[],
  stationAmounts: readonly (readonly number[] | undefined)[],
  tolerance: number,
): Claims {
  const cursors = stationAmounts.map(() => 0);
  const unmet = { unserved: 0, overclaimed: 0 };
  const amounts = buckets.map(({ holders, demand }) => {
    const taken = holders.map((holder) => {
      const own = stationAmounts[holder];
      if (!own) return 0;
      return holders.length === 1 ? demand : own[cursors[holder]!++]!;
    });
    const excess = taken.reduce((sum, amount) => sum + amount, 0) - demand;
    // A bucket that is met within the tolerance is met: its rounding is neither unserved nor overclaimed.
    if (Math.abs(excess) > tolerance * demand) unmet[excess > 0 ? 'overclaimed' : 'unserved'] += Math.abs(excess);
    return taken;
  });
  return { ...unmet, amounts };
}
