import { bucketsOf, loadErrorOf } from '@faircell/model';
import { DEFAULT_SETTINGS } from '@faircell/runs';
import { simulate } from '@faircell/simulator';
import { centralOptimum } from '@faircell/solver';
import { type PaperRun, paperScenario } from './experiments.ts';

export interface Check extends PaperRun {
  /** The stations settled on the loads that the figures use. */
  agrees: boolean;
  rounds: number;
  loadError: number;
}

export async function checkRun(run: PaperRun): Promise<Check> {
  const scenario = paperScenario(run);
  const { loads } = centralOptimum(scenario.stations, bucketsOf(scenario));
  const { result } = await simulate({ scenario, events: [], settings: DEFAULT_SETTINGS });
  const loadError = Math.max(...result.stations.map(({ load }, station) => loadErrorOf(load, loads[station]!)));
  return {
    ...run,
    agrees: result.converged && loadError <= DEFAULT_SETTINGS.tolerance,
    rounds: result.rounds,
    loadError,
  };
}
