import { inlineDocument, parseScenario } from '@faircell/model';
import { type Experiment, isPlugIn, saveResult } from '@faircell/runs';
import { simulate } from '@faircell/simulator';
import { watchSources } from './inputs/plug-in-sources.ts';
import { type RunOutput, recordOf } from './record.ts';

export interface SimulatedRun extends Omit<Experiment, 'scenario'> {
  /** As a run's folder stores it, since only plain data can pass to a thread. */
  scenario: string;
  /** With a folder, the run leaves its logs, trace and result there. */
  folder?: string;
}

/** A plug-in needs a fresh thread, or what its modules remember of one run would change the next. */
export async function simulateRun({ scenario, folder, ...controls }: SimulatedRun): Promise<RunOutput> {
  const experiment = { ...controls, scenario: parseScenario(inlineDocument(JSON.parse(scenario), 'the scenario')) };
  const sourcesSoFar = isPlugIn(experiment.settings.algorithm) ? watchSources() : undefined;
  const ended = await simulate(experiment, { folder });
  if (folder) saveResult(folder, ended.result, ended);
  return { record: recordOf(experiment, ended), read: sourcesSoFar?.() ?? [] };
}
