/** One holder of a bucket. Amounts are parts of the demand. */
interface Holder {
  /** y. */
  part: number;
  /** x. */
  lookAhead: number;
  /** s. */
  step: number;
  /** p. */
  marginal: number;
  /** y′. It stays at 0 once it has got there. */
  nextPart: number;
}

/** Parts that add up to within this of 1 may differ from it by rounding alone. */
const ROUNDING = 1e-13;

/**
 * The gradient step of `momentum` on one bucket: y′ = max(0, x + s·(p − μ)) for each holder, with the one μ at which
 * they add up to 1. A station uses one for all its buckets in turn, so that a round allocates nothing.
 */
export class Projection {
  private readonly holders: Holder[] = [];
  private count = 0;
  private parts = 0;

  clear(): void {
    this.count = 0;
    this.parts = 0;
  }

  add(part: number, lookAhead: number, step: number, marginal: number): void {
    if (this.count === this.holders.length) this.holders.push({ part, lookAhead, step, marginal, nextPart: 1 });
    const holder = this.holders[this.count++]!;
    holder.part = part;
    holder.lookAhead = lookAhead;
    holder.step = step;
    holder.marginal = marginal;
    holder.nextPart = 1;
    this.parts += part;
  }

  /** Whether the holders' last y add up to the demand, as they do when all have worked from the same values. */
  holdersAgree(): boolean {
    return Math.abs(this.parts - 1) <= ROUNDING;
  }

  /** Michelot's method: split among all holders, leave out those that fall to zero, and repeat. Returns the first's y′. */
  solve(): number {
    let someLeftOut = true;
    while (someLeftOut) someLeftOut = this.splitAmongRemaining();
    return Math.min(this.holders[0]!.nextPart, 1);
  }

  /** Whether the step led back against the way that the split is moving. */
  hasOvershot(): boolean {
    let against = 0;
    for (let at = 0; at < this.count; at++) {
      const { part, lookAhead, step, nextPart } = this.holders[at]!;
      against += ((lookAhead - nextPart) * (nextPart - part)) / step;
    }
    return against > 0;
  }

  private splitAmongRemaining(): boolean {
    const { holders, count } = this;
    const origin = this.marginalOfLongestStep();
    let excess = -1;
    let steps = 0;
    let remaining = 0;
    for (let at = 0; at < count; at++) {
      const { lookAhead, step, marginal, nextPart } = holders[at]!;
      if (nextPart === 0) continue;
      excess += lookAhead + step * (marginal - origin);
      steps += step;
      remaining++;
    }
    const level = excess / steps;
    let someLeftOut = false;
    for (let at = 0; at < count; at++) {
      const holder = holders[at]!;
      if (holder.nextPart === 0) continue;
      const part = holder.lookAhead + holder.step * (holder.marginal - origin - level);
      // A last holder gets exactly all, so that rounding does not make its bucket look shared.
      holder.nextPart = remaining === 1 ? 1 : Math.max(part, 0);
      if (holder.nextPart === 0) someLeftOut = true;
    }
    return someLeftOut;
  }

  /** p is counted from here. From anywhere else, rounding in s·p would swamp a small bucket at a large station. */
  private marginalOfLongestStep(): number {
    let longest = 0;
    let origin = 0;
    for (let at = 0; at < this.count; at++) {
      const { step, marginal, nextPart } = this.holders[at]!;
      if (nextPart === 0 || step <= longest) continue;
      longest = step;
      origin = marginal;
    }
    return origin;
  }
}
