import { plainMarginal } from '@faircell/model';
import type { StationSettings } from '@faircell/wire';
import type { Algorithm } from './algorithm.ts';
import { type DqaState, dqaRound, TUNING } from './dqa.ts';

/**
 * Algorithm 2 as it reads: one ρ, one α, plain U′, and an inner loop that runs until ỹ moves by at most ε.
 * No station knows that norm, so each samples its own movement and the maximum is passed along for one diameter.
 */
export function textbook({ rho, alpha, epsilon }: NonNullable<StationSettings['textbook']>): Algorithm<DqaState> {
  return {
    valuesPerShare: 3,
    start: () => {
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
}
