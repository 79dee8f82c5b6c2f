import { plainMarginal } from '@faircell/model';
import type { Method } from './algorithm.ts';
import { type DqaState, dqaRound, TUNING } from './dqa.ts';

/**
 * Algorithm 2 as it reads: one ρ, one α, plain U′, and an inner loop that runs until ỹ moves by at most ε.
 * No station knows that norm, so each samples its own movement and the maximum is passed along for one diameter.
 */
export const textbook: Method<DqaState> = {
  description: "the paper's Algorithm 2 as it is printed",
  paramNames: ['rho', 'alpha', 'epsilon'],
  valuesPerShare: 3,
  marginalOf: plainMarginal,
  start({ params }) {
    const { rho, alpha, epsilon } = params as Record<'rho' | 'alpha' | 'epsilon', number>;
    let movement = Number.POSITIVE_INFINITY;
    return (station) => {
      const shares = station.buckets.flatMap((bucket) => bucket.shares);
      for (const { heard } of shares) movement = Math.max(movement, heard?.[TUNING] ?? 0);
      const allHaveHeard = station.round % Math.max(station.diameter, 2) === 0;
      const ownMovement = dqaRound(station, {
        marginal: plainMarginal(station.utility),
        firstPrice: () => 0,
        width: () => 1 / rho,
        stepSize: () => alpha,
        movePrices: allHaveHeard && movement <= epsilon,
        boundPrices: false,
      });
      if (allHaveHeard || station.round === 1 || movement === Number.POSITIVE_INFINITY) movement = ownMovement;
      for (const { say } of shares) say[TUNING] = movement;
    };
  },
};
