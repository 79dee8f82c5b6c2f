import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { EnvironmentError, InputError } from '@faircell/model';
import type { JobInput, JobName, JobOutput } from './jobs.ts';

/** Does a job for each input on worker threads. Outputs arrive in any order, with their input's index. */
export async function inWorkers<Name extends JobName>(
  job: Name,
  inputs: readonly JobInput<Name>[],
  workerCount: number,
  onOutput: (output: JobOutput<Name>, index: number) => void,
): Promise<void> {
  const workers = Array.from(
    { length: Math.min(workerCount, inputs.length) },
    () => new Worker(new URL('./study-worker.js', import.meta.url), { workerData: job }),
  );
  let next = 0;
  const keepBusy = async (worker: Worker): Promise<void> => {
    while (next < inputs.length) {
      const index = next++;
      worker.postMessage(inputs[index]);
      const [output] = await once(worker, 'message');
      onOutput(output, index);
    }
  };
  try {
    await Promise.all(workers.map(keepBusy));
  } catch (error) {
    throw withItsClass(error as NodeJS.ErrnoException);
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/** An error keeps only its name on the way out of a thread. */
function withItsClass(error: NodeJS.ErrnoException): Error {
  if (error.name === 'InputError') return new InputError(error.message);
  if (error.name === 'EnvironmentError') return new EnvironmentError(error.message);
  if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') return new EnvironmentError('a worker ran out of memory');
  return error;
}
