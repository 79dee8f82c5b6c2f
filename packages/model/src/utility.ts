/** A station's utility U of its load v. */
export type Utility =
  | { kind: 'log'; weight: number }
  | { kind: 'alpha-fair'; alpha: number; weight: number }
  | { kind: 'soft-limit'; limit: number; weight: number };

export const DEFAULT_UTILITY: Utility = { kind: 'log', weight: 1 };

/** A marginal utility: what one more request is worth at a load. Its inverse is convex and decreasing. */
export interface Marginal {
  at(load: number): number;
  loadAt(level: number): number;
  /** How fast `loadAt` falls as the level rises; positive. */
  loadPerLevel(level: number): number;
}

/** Keeps the logarithm of an empty station finite. */
const LEAST_LOAD = 1e-300;

/** p(v) = log U′(v), counted from `origin`. It orders stations as U′ does, and is free of the demand's unit. */
export function logMarginal(utility: Utility, origin = 0): Marginal {
  const top = Math.log(utility.weight) - origin;
  if (utility.kind === 'soft-limit') {
    const scale = utility.limit / 3;
    return { at: (load) => top - load / scale, loadAt: (level) => (top - level) * scale, loadPerLevel: () => scale };
  }
  const alpha = utility.kind === 'log' ? 1 : utility.alpha;
  const loadAt = (level: number): number => Math.exp((top - level) / alpha);
  return {
    at: (load) => top - alpha * Math.log(Math.max(load, LEAST_LOAD)),
    loadAt,
    loadPerLevel: (level) => loadAt(level) / alpha,
  };
}

/** U′(v), as the paper has it. */
export function plainMarginal(utility: Utility): Marginal {
  const log = logMarginal(utility);
  return {
    at: (load) => Math.min(Math.max(Math.exp(log.at(load)), 1e-290), 1e290),
    loadAt: (level) => log.loadAt(Math.log(level)),
    loadPerLevel: (level) => log.loadPerLevel(Math.log(level)) / level,
  };
}

/** e = −v·U″/U′: by how many percent the marginal utility falls when the load grows by one. */
export function elasticity(utility: Utility, load: number): number {
  if (utility.kind === 'soft-limit') return (3 * load) / utility.limit;
  return utility.kind === 'log' ? 1 : utility.alpha;
}
