import type { TimedEvent } from '@faircell/faults';
import type { Scenario } from '@faircell/model';
import type { LogLevel, OnLoss } from '@faircell/wire';

/** Everything that decides a run. */
export interface Experiment {
  scenario: Scenario;
  /** Faults given by flags are among these, at time 0. */
  events: TimedEvent[];
  settings: Settings;
}

export interface Settings {
  /** `dqa`, `textbook`, `admm`, or the absolute path of a plug-in. */
  algorithm: string;
  onLoss: OnLoss;
  /** The paper's ρ, α and ε, for `textbook`. */
  rho?: number;
  alpha?: number;
  epsilon?: number;
  seed: number;
  tolerance: number;
  timeoutMs?: number;
  paceMs: number;
  deadAfterMs: number;
  logLevel: LogLevel;
}

export const DEFAULT_SETTINGS: Settings = {
  algorithm: 'dqa',
  onLoss: 'wait',
  seed: 1,
  tolerance: 1e-6,
  paceMs: 0,
  deadAfterMs: 3000,
  logLevel: 'info',
};
