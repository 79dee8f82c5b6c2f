import type { Bucket, Standing } from './algorithm.ts';

/** The mean of one figure over a bucket's live holders. */
export function holdersMean(own: Standing, bucket: Bucket, figureOf: (standing: Standing) => number): number {
  let sum = figureOf(own);
  for (const { neighbour } of bucket.shares) sum += figureOf(neighbour);
  return sum / (bucket.shares.length + 1);
}

export const marginalOf = ({ marginal }: Standing): number => marginal;

/** What `dqa` and `admm` need of a bucket's holders in every round. A station uses one for all its buckets in turn. */
export class Holders {
  /** N/e: the load that this bucket alone would have to add to lower a holder's p by one. Widths are multiples of it. */
  unitWidth = 0;
  private demand = 0;
  private lowestMarginal = 0;
  private highestMarginal = 0;

  survey(own: Standing, { demand, shares }: Bucket): void {
    let elasticities = own.evenElasticity;
    let lowest = own.marginal;
    let highest = own.marginal;
    for (const { neighbour } of shares) {
      const { evenElasticity, marginal } = neighbour;
      elasticities += evenElasticity;
      if (marginal < lowest) lowest = marginal;
      if (marginal > highest) highest = marginal;
    }
    this.unitWidth = demand / (elasticities / (shares.length + 1));
    this.demand = demand;
    this.lowestMarginal = lowest;
    this.highestMarginal = highest;
  }

  /**
   * At the optimum a bucket's level, −λ, is its best holder's marginal utility. A fault can wind it up far beyond any
   * holder's, where it changes no y and would take as long to unwind, so it is kept near theirs.
   */
  boundLevel(level: number, width: number): number {
    const margin = (2 * this.demand) / width;
    return Math.min(Math.max(level, this.lowestMarginal - margin), this.highestMarginal + margin);
  }
}
