import { plainMarginal } from '@faircell/model';
import { type DqaState, fillAndTell, hearHolders, movePrice, OWN_VALUE, shapeBucket, VALUES } from './dqa-round.ts';
import type { Method } from './method.ts';
import type { Table } from './table.ts';

/**
 * Algorithm 2 as it reads: one ρ, one α, plain U′, and an inner loop that runs until ỹ moves by at most ε.
 * No station knows that norm, so each samples its own movement and the maximum is passed along for one diameter.
 */
export const textbook: Method<DqaState> = {
  description: "the paper's Algorithm 2, with one fixed ρ and α",
  paramNames: ['rho', 'alpha', 'epsilon'],
  valuesPerShare: VALUES,
  speaksToAll: true,
  marginalOf: plainMarginal,
  start({ params }) {
    const { rho, alpha, epsilon } = params as Record<'rho' | 'alpha' | 'epsilon', number>;
    let movement = Number.POSITIVE_INFINITY;
    return (table) => {
      const { bucketCount, round } = table;
      movement = Math.max(movement, greatestMovementHeard(table));
      const allHaveHeard = round % Math.max(table.diameter, 2) === 0;

      for (let bucket = 0; bucket < bucketCount; bucket++) {
        const demand = table.demand[bucket]!;
        const part = table.amount[bucket]! / demand;
        table.state[bucket] ??= { tentative: part, price: 0, offset: 0, width: 1 / rho, capacity: 0 };
        const state = table.state[bucket]!;
        const left = hearHolders(table, bucket, state);
        if (allHaveHeard && movement <= epsilon) movePrice(state, demand, left);
        shapeBucket(state, demand, left);
      }
      const ownMovement = fillAndTell(table, plainMarginal(table.utility), alpha);

      if (allHaveHeard || round === 1 || movement === Number.POSITIVE_INFINITY) movement = ownMovement;
      for (let bucket = 0; bucket < bucketCount; bucket++) table.say[bucket * VALUES + OWN_VALUE] = movement;
    };
  },
};

function greatestMovementHeard({ hasSpoken, heard }: Table): number {
  let greatest = 0;
  for (let share = 0; share < hasSpoken.length; share++)
    if (hasSpoken[share]) greatest = Math.max(greatest, heard[share * VALUES + OWN_VALUE]!);
  return greatest;
}
