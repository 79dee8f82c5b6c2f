import { checkRun } from './paper/check.ts';
import { measureRun } from './paper/measure.ts';
import { plugInSources } from './sweep/inputs/plug-in-sources.ts';
import { simulateRun } from './sweep/simulate-run.ts';

/** What a worker thread can be asked to do. Inputs and outputs must survive structured cloning. */
export const JOBS = { measureRun, checkRun, simulateRun, plugInSources };

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
