import { plainMarginal } from '@faircell/model';
import type { Method } from './algorithm.ts';
import { type DqaState, fillAndTell, hearHolders, movePrice, OWN_VALUE, shapeBucket } from './dqa-round.ts';

/**
 * Algorithm 2 as it reads: one ρ, one α, plain U′, and an inner loop that runs until ỹ moves by at most ε.
 * No station knows that norm, so each samples its own movement and the maximum is passed along for one diameter.
 */
export const textbook: Method<DqaState> = {
  description: "the paper's Algorithm 2, with one fixed ρ and α",
  paramNames: ['rho', 'alpha', 'epsilon'],
  valuesPerShare: 3,
  speaksToAll: true,
  marginalOf: plainMarginal,
  start({ params }) {
    const { rho, alpha, epsilon } = params as Record<'rho' | 'alpha' | 'epsilon', number>;
    let movement = Number.POSITIVE_INFINITY;
    return (station) => {
      const { buckets, round } = station;
      for (const { shares } of buckets)
        for (const { heard } of shares) movement = Math.max(movement, heard?.[OWN_VALUE] ?? 0);
      const allHaveHeard = round % Math.max(station.diameter, 2) === 0;

      for (const bucket of buckets) {
        bucket.state ??= { tentative: bucket.amount / bucket.demand, price: 0, offset: 0, width: 1 / rho, capacity: 0 };
        const left = hearHolders(bucket, bucket.state);
        if (allHaveHeard && movement <= epsilon) movePrice(bucket, bucket.state, left);
        shapeBucket(bucket, bucket.state, left);
      }
      const ownMovement = fillAndTell(station, plainMarginal(station.utility), alpha);

      if (allHaveHeard || round === 1 || movement === Number.POSITIVE_INFINITY) movement = ownMovement;
      for (const { say } of buckets) say![OWN_VALUE] = movement;
    };
  },
};
