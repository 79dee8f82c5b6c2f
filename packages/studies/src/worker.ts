// The entry point of a worker thread, bundled as dist/study-worker.js.
import { parentPort, workerData } from 'node:worker_threads';
import { JOBS, type JobName } from './jobs.ts';

const job = JOBS[workerData as JobName] as (input: unknown) => unknown;

parentPort!.on('message', async (input) => parentPort!.postMessage(await job(input)));
