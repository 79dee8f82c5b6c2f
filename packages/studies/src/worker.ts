// The entry point of a worker thread, bundled as dist/study-worker.js.
import { Console } from 'node:console';
import { parentPort, workerData } from 'node:worker_threads';
import { JOBS, type JobName } from './jobs.ts';

// What a plug-in logs must not mix with the command's output.
globalThis.console = new Console(process.stderr);

const job = JOBS[workerData as JobName] as (input: unknown) => unknown;

parentPort!.on('message', async (input) => parentPort!.postMessage(await job(input)));
