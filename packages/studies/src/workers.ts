import { once, setMaxListeners } from 'node:events';
import { Worker } from 'node:worker_threads';
import { EnvironmentError, InputError } from '@faircell/model';
import type { JobInput, JobName, JobOutput } from './jobs.ts';

export interface Work<Name extends JobName> {
  job: Name;
  count: number;
  /** The limit of each thread's heap, if Node's own is not to hold. */
  heapMb?: number;
  /** Called when a worker is free, so that large inputs are never all in memory. */
  inputAt(index: number): JobInput<Name> | Promise<JobInput<Name>>;
  /** Whether this input leaves state behind, as a plug-in's modules may. Its thread is then not used again. */
  spoilsThread?(index: number): boolean;
  /** Outputs arrive in any order. */
  onOutput(output: JobOutput<Name>, index: number): void;
}

/** Does the work on worker threads. The signal ends it at once, and drops what is under way. */
export async function inWorkers<Name extends JobName>(
  work: Work<Name>,
  workerCount: number,
  signal?: AbortSignal,
): Promise<void> {
  if (signal) setMaxListeners(0, signal);
  const workers: (Worker | undefined)[] = Array.from({ length: Math.min(workerCount, work.count) });
  let next = 0;
  let hasEnded = false;
  const keepBusy = async (slot: number): Promise<void> => {
    while (next < work.count && !hasEnded) {
      const index = next++;
      workers[slot] ??= new Worker(new URL('./study-worker.js', import.meta.url), {
        workerData: work.job,
        resourceLimits: { maxOldGenerationSizeMb: work.heapMb },
      });
      const worker = workers[slot];
      worker.postMessage(await work.inputAt(index));
      const [output] = await once(worker, 'message', { signal });
      if (hasEnded) return;
      work.onOutput(output, index);
      if (!work.spoilsThread?.(index)) continue;
      await worker.terminate();
      workers[slot] = undefined;
    }
  };
  try {
    await Promise.all(workers.map((_, slot) => keepBusy(slot)));
  } catch (error) {
    if (!signal?.aborted) throw withItsClass(error as NodeJS.ErrnoException);
  } finally {
    hasEnded = true;
    await Promise.all(workers.map((worker) => worker?.terminate()));
  }
}

/** An error keeps only its name on the way out of a thread. */
function withItsClass(error: NodeJS.ErrnoException): Error {
  if (error.name === 'InputError') return new InputError(error.message);
  if (error.name === 'EnvironmentError') return new EnvironmentError(error.message);
  if (error.code === 'ERR_WORKER_OUT_OF_MEMORY')
    return new EnvironmentError('a run ran out of memory: try fewer --workers');
  return error;
}
