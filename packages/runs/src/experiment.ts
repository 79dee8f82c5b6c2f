import type { TimedEvent } from '@faircell/faults';
import { DEFAULT_METHOD, type Params } from '@faircell/methods';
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
  /** A built-in method's name, or the absolute path of a plug-in. */
  algorithm: string;
  onLoss: OnLoss;
  /** The paper's ρ, α and ε, for `textbook`. */
  rho?: number;
  alpha?: number;
  epsilon?: number;
  /** What a plug-in is given when it starts. */
  params?: Params;
  seed: number;
  tolerance: number;
  timeoutMs?: number;
  /** The run ends in this round, converged or not. */
  maxRounds?: number;
  paceMs: number;
  /** How many times as fast as written the frames are played. Events keep their times. */
  speed: number;
  deadAfterMs: number;
  logLevel: LogLevel;
}

export const DEFAULT_SETTINGS: Settings = {
  algorithm: DEFAULT_METHOD,
  onLoss: 'wait',
  seed: 1,
  tolerance: 1e-6,
  paceMs: 0,
  speed: 1,
  deadAfterMs: 3000,
  logLevel: 'info',
};
