import { loadErrorOf, poolsOf } from '@faircell/model';
import { simulate } from '@faircell/simulator';
import { centralOptimum } from '@faircell/solver';
import { DEFAULT_SETTINGS } from '@faircell/testbed';
import { type PaperRun, paperScenario } from './experiments.ts';

export interface Check extends PaperRun {
  /** The stations settled on the loads that the figures use. */
  agrees: boolean;
  rounds: number;
  loadError: number;
}

export async function checkRun(run: PaperRun): Promise<Check> {
  const scenario = paperScenario(run);
  const { loads } = centralOptimum(scenario.stations, poolsOf(scenario));
  const { result } = await simulate({ scenario, events: [], settings: DEFAULT_SETTINGS });
  const loadError = Math.max(...result.stations.map(({ load }, station) => loadErrorOf(load, loads[station]!)));
  return {
    ...run,
    agrees: result.converged && loadError <= DEFAULT_SETTINGS.tolerance,
    rounds: result.rounds,
    loadError,
  };
}
