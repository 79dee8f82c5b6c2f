import type { Result, TraceRow } from '@faircell/model';
import type { Experiment, Origin } from '@faircell/runs';
import type { Inputs } from './inputs/stored-inputs.ts';

export interface RealRun {
  /** A new folder for the run. */
  folder: string;
  signal: AbortSignal;
  /** The URL of a module that each of its processes must load first. */
  preload?: string;
}

export interface PlannedCell {
  values: string[];
  /** What the command gives its runs. If this changes, runs already done no longer count. */
  given: Inputs['given'];
  /** Files that are read anew for each run. */
  files: string[];
  /** The path of its method, if that is not built in. */
  plugIn?: string;
  /** Whether it has neither frames nor an event after the start. */
  isStill: boolean;
  experimentFor(seed: number): Promise<Experiment>;
  /** Runs it with real processes. There is no result if it was interrupted. */
  runReal(experiment: Experiment, run: RealRun): Promise<{ result: Result; trace: TraceRow[] } | undefined>;
}

export interface SweepPlan {
  parameters: string[];
  /** For each parameter, what it changes. */
  titles: string[];
  cells: PlannedCell[];
  seeds: number[];
  real: boolean;
  origin: Origin;
}
