export type OnLoss = 'wait' | 'proceed';

/** All that a station knows of the run's settings. */
export interface StationSettings {
  onLoss: OnLoss;
  tolerance: number;
  /** The least time per round. */
  paceMs: number;
  /** The least silence after which a neighbour counts as down. */
  deadAfterMs: number;
  /** The paper's ρ, α and ε, for `textbook`. */
  textbook?: { rho: number; alpha: number; epsilon: number };
}

export const LOG_LEVELS = ['debug', 'info', 'warn', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];
