import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, makeFolder, type Result, SWEEP_JOURNAL, type SweepSummary, writeWhole } from '@faircell/model';
import { createRunFolder, digest, type Experiment, type Origin, saveExperiment } from '@faircell/runs';
import { inWorkers } from '../workers.ts';
import { appendToJournal, readJournal } from './journal.ts';
import { type RunRecord, recordOf } from './record.ts';
import { runsCsv, summariseCell, summaryCsv } from './tables.ts';

export interface PlannedCell {
  values: string[];
  /** Everything that decides its runs but the seed. If this changes, runs already done no longer count. */
  inputs: unknown;
  experimentFor(seed: number): Promise<Experiment>;
  /** Runs it with real processes, into a new folder. There is no result if it was interrupted. */
  runReal(experiment: Experiment, folder: string, signal: AbortSignal): Promise<Result | undefined>;
}

export interface SweepPlan {
  parameters: string[];
  cells: PlannedCell[];
  seeds: number[];
  real: boolean;
  origin: Origin;
}

export interface SweepOptions {
  workers: number;
  /** Gives simulated runs folders too. */
  keepRuns: boolean;
  signal: AbortSignal;
  onRun(): void;
}

interface PlannedRun {
  key: string;
  cell: PlannedCell;
  seed: number;
}

export interface Sweep {
  plan: SweepPlan;
  folder: string;
  /** Seed by seed, so that an unfinished sweep has some of every cell. */
  runs: PlannedRun[];
  records: Map<string, RunRecord>;
}

const OUTPUTS = ['runs.csv', 'summary.csv', 'summary.json', 'report.html', 'result.json'];

/** Starts a sweep, or takes up what the folder holds of it. The default folder is named after the sweep itself. */
export function openSweep(plan: SweepPlan, out: string | undefined): Sweep {
  const cellKeys = plan.cells.map(({ values, inputs }) => digest([plan.origin.faircell, plan.real, values, inputs]));
  const runs = plan.seeds.flatMap((seed) =>
    plan.cells.map((cell, at) => ({ key: `${cellKeys[at]}-${seed}`, cell, seed })),
  );
  const folder = out ?? join('runs', `sweep-${digest([cellKeys, plan.seeds]).slice(0, 8)}`);
  const inTheWay = existsSync(join(folder, SWEEP_JOURNAL))
    ? undefined
    : OUTPUTS.find((name) => existsSync(join(folder, name)));
  if (inTheWay)
    throw new InputError(`--out: ${folder} already holds a ${inTheWay} that is not a sweep's: choose another folder`);
  const records = readJournal(folder);
  const planned = new Set(runs.map(({ key }) => key));
  const foreign = [...records.keys()].filter((key) => !planned.has(key)).length;
  if (foreign > 0) {
    throw new InputError(
      `${folder} holds ${foreign} finished runs that are not part of this sweep: their values, seeds, files or release differ. Give the command that made them, or another --out`,
    );
  }
  makeFolder(folder);
  appendToJournal(folder);
  return { plan, folder, runs, records };
}

/** Does the runs that are still missing, and notes each as it finishes. */
export async function continueSweep({ plan, folder, runs, records }: Sweep, options: SweepOptions): Promise<void> {
  const { signal } = options;
  const pending = runs.filter(({ key }) => !records.has(key));
  const keepsFolders = plan.real || options.keepRuns;
  const finish = ({ key }: PlannedRun, outcome: RunRecord): void => {
    const record = keepsFolders ? { ...outcome, folder: `runs/${key}` } : outcome;
    appendToJournal(folder, { key, ...record });
    records.set(key, record);
    options.onRun();
  };
  const clearedFolder = ({ key }: PlannedRun): string => {
    // What is there is from an attempt at this same run that was cut short.
    rmSync(join(folder, 'runs', key), { recursive: true, force: true });
    return join(folder, 'runs', key);
  };

  if (plan.real) {
    // One at a time: side by side, real runs would measure each other.
    for (const run of pending) {
      const experiment = await run.cell.experimentFor(run.seed);
      const result = signal.aborted ? undefined : await run.cell.runReal(experiment, clearedFolder(run), signal);
      if (!result) return;
      finish(run, recordOf(result));
    }
    return;
  }
  const inputAt = async (index: number): Promise<{ experiment: Experiment; folder?: string }> => {
    const run = pending[index]!;
    const experiment = await run.cell.experimentFor(run.seed);
    if (!keepsFolders) return { experiment };
    const own = createRunFolder(clearedFolder(run));
    saveExperiment(own, experiment, { ...plan.origin, command: 'simulate' });
    return { experiment, folder: own };
  };
  const onOutput = (record: RunRecord, index: number): void => finish(pending[index]!, record);
  await inWorkers({ job: 'simulateRun', count: pending.length, inputAt, onOutput }, options.workers, signal);
}

/** Writes runs.csv, summary.csv and summary.json from the runs that have finished. */
export function saveTables({ plan, folder, runs, records }: Sweep): SweepSummary {
  const { parameters, seeds, real, origin } = plan;
  const cells = plan.cells.map(({ values }, at) => ({
    values,
    planned: seeds.length,
    runs: seeds.flatMap((seed, turn) => {
      const record = records.get(runs[turn * plan.cells.length + at]!.key);
      return record ? [{ ...record, seed }] : [];
    }),
  }));
  const summary: SweepSummary = { version: 1, ...origin, real, parameters, cells: cells.map(summariseCell) };
  writeWhole(join(folder, 'runs.csv'), runsCsv(parameters, cells));
  writeWhole(join(folder, 'summary.csv'), summaryCsv(parameters, summary.cells));
  writeWhole(join(folder, 'summary.json'), `${JSON.stringify(summary)}\n`);
  return summary;
}
