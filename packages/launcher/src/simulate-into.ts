import type { Result, RunSeries } from '@faircell/model';
import { type Experiment, saveExperiment, saveResult } from '@faircell/runs';
import { type SimulationOptions, simulate } from '@faircell/simulator';
import { memoryWatch } from './memory/watch.ts';
import { VERSION } from './version.ts';

/** Simulates, and keeps everything in the run's folder if there is one. */
export async function simulateInto(
  experiment: Experiment,
  options: SimulationOptions & { memoryBytes?: number },
): Promise<{ result: Result; loads: RunSeries['loads'] }> {
  const { folder } = options;
  const checkMemory = memoryWatch(options.memoryBytes);
  if (folder) saveExperiment(folder, experiment, { faircell: VERSION, command: 'simulate' });
  const { result, ...series } = await simulate(experiment, {
    ...options,
    watch: (view) => {
      checkMemory();
      options.watch?.(view);
    },
  });
  if (folder) saveResult(folder, result, series);
  return { result, loads: series.loads };
}
