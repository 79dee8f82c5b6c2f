export type OnLoss = 'wait' | 'proceed';

/** All that a station knows of the run's settings. */
export interface StationSettings {
  onLoss: OnLoss;
  tolerance: number;
  /** The least time per round. */
  paceMs: number;
  /** The least silence after which a neighbour counts as down. */
  deadAfterMs: number;
  /** A station computes no round past this one. */
  maxRounds?: number;
  /** The method's parameters: a plug-in's, or the paper's ρ, α and ε. */
  params?: Readonly<Record<string, number | string | boolean>>;
}

export const LOG_LEVELS = ['debug', 'info', 'warn', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];
