// The coordinator under `faircell run`. It tells the launcher what it sees, over Node's IPC channel.
import { dirname } from 'node:path';
import { glanceAt } from '@faircell/coordinator';
import { isStationFault } from '@faircell/faults';
import { EnvironmentError, InputError, messageOf } from '@faircell/model';
import { createRunFolder, createTimedFolder, loadExperiment } from '@faircell/runs';
import type { ChildNews, ChildOptions } from './child-contract.ts';
import { startCoordinator } from './service.ts';

const GLANCE_MS = 200;

const { folder, out, ...options }: ChildOptions = JSON.parse(process.env.FAIRCELL_CHILD ?? '{}');
const tell = (news: ChildNews): void => void process.send?.(news, () => {});

async function main(): Promise<void> {
  const stopAsked = new Promise((resolve) => process.once('message', resolve));
  const service = await startCoordinator({
    ...options,
    experiment: loadExperiment(folder),
    folder,
    runs: dirname(folder),
    nextFolder: () =>
      out === undefined ? createTimedFolder(dirname(folder)) : createRunFolder(`${out}-${Date.now()}`),
    onPlan: ({ folder, startedAtEpochMs, director }) =>
      tell({
        kind: 'plan',
        folder,
        startedAtEpochMs,
        stations: [...director.world.indexOf.keys()],
        faults: director.experiment.events.filter(isStationFault),
      }),
    onResult: (result, folder) => tell({ kind: 'result', result, folder }),
    onFailure: (failure) => tell({ kind: 'failure', ...failure }),
  });
  const glances = setInterval(() => {
    const { attempt } = service.coordinator;
    if (attempt) tell({ kind: 'glance', glance: glanceAt(attempt.director, attempt.nowMs()) });
  }, GLANCE_MS);

  await Promise.race([service.done, stopAsked]);
  clearInterval(glances);
  await service.stop();
  tell({ kind: 'stopped', result: service.conclude() });
}

process.on('disconnect', () => process.exit());
main().catch((error: unknown) => {
  const expected = error instanceof InputError || error instanceof EnvironmentError;
  tell({
    kind: 'failure',
    message: expected ? messageOf(error) : String((error as Error).stack),
    badInput: error instanceof InputError,
  });
});
