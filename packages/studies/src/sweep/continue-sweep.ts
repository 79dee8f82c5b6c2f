import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, storedScenario } from '@faircell/model';
import { createRunFolder, saveExperiment } from '@faircell/runs';
import { inWorkers } from '../workers.ts';
import { keepsCurves } from './curves.ts';
import { changeOf, type Source } from './inputs/source.ts';
import { saveInputs } from './inputs/stored-inputs.ts';
import { appendToJournal } from './journal.ts';
import { type RunOutput, recordOf } from './record.ts';
import type { SimulatedRun } from './simulate-run.ts';
import { type PlannedRun, runFolderOf, type Sweep } from './sweep.ts';

export interface SweepOptions {
  workers: number;
  heapMb?: number;
  /** Gives simulated runs folders too. */
  keepRuns: boolean;
  signal: AbortSignal;
  onRun(): void;
}

/** Does the runs that are still missing, and notes each as it finishes. */
export async function continueSweep(sweep: Sweep, options: SweepOptions): Promise<void> {
  const { workers, heapMb, keepRuns, signal, onRun } = options;
  const { plan, folder, finished, fingerprints } = sweep;
  const pending = sweep.runs.filter(({ key }) => !finished.has(key));
  const savedInputs = new Set<string>();
  const finish = ({ key, known }: PlannedRun, { record, read }: RunOutput): void => {
    const sources = [...new Set([...(Object.keys(known.sources) as Source[]), ...read.toSorted()])];
    const moved = sources.find((source) => fingerprints.hasMoved(source));
    if (moved)
      throw new InputError(`the sweep stops, and its last run does not count: while it ran, ${changeOf(moved)}`);
    const inputs = { ...known, sources: Object.fromEntries(sources.map((one) => [one, fingerprints.of(one)])) };
    const entry = {
      key,
      inputs: saveInputs(folder, inputs, savedInputs),
      ...record,
      curve: keepsCurves(plan) ? record.curve : undefined,
      folder: plan.real || keepRuns ? runFolderOf(key) : undefined,
    };
    appendToJournal(folder, entry);
    finished.set(key, entry);
    onRun();
  };

  if (plan.real) {
    // One at a time: side by side, real runs would measure each other.
    for (const run of pending) {
      const output = signal.aborted ? undefined : await runReal(sweep, run, signal);
      if (!output) return;
      finish(run, output);
    }
    return;
  }
  await inWorkers(
    {
      job: 'simulateRun',
      count: pending.length,
      heapMb,
      inputAt: (index) => simulatedRun(sweep, pending[index]!, keepRuns),
      spoilsThread: (index) => pending[index]!.cell.plugIn !== undefined,
      onOutput: (output, index) => finish(pending[index]!, output),
    },
    workers,
    signal,
  );
}

async function simulatedRun(sweep: Sweep, run: PlannedRun, hasFolder: boolean): Promise<SimulatedRun> {
  const experiment = await run.cell.experimentFor(run.seed);
  const plain = { ...experiment, scenario: JSON.stringify(storedScenario(experiment.scenario)) };
  if (!hasFolder) return plain;
  const folder = createRunFolder(clearedFolder(sweep, run));
  saveExperiment(folder, experiment, { ...sweep.plan.origin, command: 'simulate' });
  return { ...plain, folder };
}

async function runReal(sweep: Sweep, run: PlannedRun, signal: AbortSignal): Promise<RunOutput | undefined> {
  const { cell, seed } = run;
  const experiment = await cell.experimentFor(seed);
  const folder = clearedFolder(sweep, run);
  const log = resolve(`${folder}.read`);
  const preload = cell.plugIn && new URL(`watch-process.js?log=${encodeURIComponent(log)}`, import.meta.url).href;
  try {
    const ended = await cell.runReal(experiment, { folder, signal, preload });
    const lines = existsSync(log) ? readFileSync(log, 'utf8').split('\n').filter(Boolean) : [];
    return ended && { record: recordOf(experiment, ended), read: lines.map((line) => JSON.parse(line)) };
  } finally {
    rmSync(log, { force: true });
  }
}

/** What is there is from an attempt at this same run that was cut short. */
function clearedFolder({ folder }: Sweep, { key }: PlannedRun): string {
  const own = join(folder, runFolderOf(key));
  rmSync(own, { recursive: true, force: true });
  return own;
}
