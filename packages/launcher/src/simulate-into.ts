import type { Result } from '@faircell/model';
import { type Experiment, saveExperiment, saveResult } from '@faircell/runs';
import { type SimulationOptions, simulate } from '@faircell/simulator';
import { VERSION } from './version.ts';

/** Simulates, and keeps everything in the run's folder if there is one. */
export async function simulateInto(experiment: Experiment, options: SimulationOptions): Promise<Result> {
  const { folder } = options;
  if (folder) saveExperiment(folder, experiment, { faircell: VERSION, command: 'simulate' });
  const { result, ...series } = await simulate(experiment, options);
  if (folder) saveResult(folder, result, series);
  return result;
}
