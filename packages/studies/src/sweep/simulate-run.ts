import { type Experiment, saveResult } from '@faircell/runs';
import { simulate } from '@faircell/simulator';
import { type RunRecord, recordOf } from './record.ts';

/** With a folder, the run leaves its logs, trace and result there. */
export async function simulateRun({
  experiment,
  folder,
}: {
  experiment: Experiment;
  folder?: string;
}): Promise<RunRecord> {
  const { result, trace } = await simulate(experiment, { folder });
  if (folder) saveResult(folder, result, trace);
  return recordOf(result);
}
