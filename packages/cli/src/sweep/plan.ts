import { availableParallelism, cpus } from 'node:os';
import { experimentOn, simulationsThatFit, warningsAbout } from '@faircell/launcher';
import { InputError } from '@faircell/model';
import { digest, type Experiment, isPlugIn } from '@faircell/runs';
import type { Cell, PlannedCell } from '@faircell/studies';
import { dashed, flagsWith, paramsTakenBy } from './cell-flags.ts';
import { cellScenarios, isOfScenario } from './cell-scenarios.ts';
import type { CellFlags } from './flags.ts';
import { runAsChild } from './real-run.ts';

/** What all cells start from. */
export interface Base {
  scenarioPath: string;
  flags: CellFlags;
  real: boolean;
  /** The environment for a real run's process. */
  env: NodeJS.ProcessEnv;
  workers: number;
  /** In bytes, in place of the free memory that the system reports. */
  memory?: number;
}

export interface CellPlan {
  planned: PlannedCell[];
  warnings: Set<string>;
  /** As many threads as the largest network leaves room for, and the heap that it needs. */
  threads: { workers: number; heapMb?: number };
}

/** Turns each cell's values into experiments. All are tried once here, so that a slip shows before the first run. */
export async function planCells(cells: readonly Cell[], base: Base, firstSeed: number): Promise<CellPlan> {
  const scenarioOf = cellScenarios(base.scenarioPath);
  const surroundings = base.real ? surroundingsOf(base.env) : {};
  const params = await sharedParams(cells, base.flags);
  const planned: PlannedCell[] = [];
  const warnings = new Set<string>();
  const threads: CellPlan['threads'] = { workers: base.workers };
  for (const [at, cell] of cells.entries()) {
    const flags = await explained(cell, () => flagsOf(cell, { ...base.flags, param: params[at] }));
    if (flags.stationsPerProcess && !base.real) throw new InputError('--stations-per-process needs --real');
    const scenario = await explained(cell, () => scenarioOf(cell.assignments.filter(isOfScenario)));
    const experimentFor: PlannedCell['experimentFor'] = (seed) =>
      explained(cell, () => experimentOn(scenario.forSeed(seed), { ...flags, seed }));
    const experiment = await experimentFor(firstSeed);
    for (const warning of warningsAbout(experiment)) warnings.add(warning);
    if (!base.real) {
      const { count, heapMb } = simulationsThatFit(experiment, threads.workers, base.memory);
      Object.assign(threads, { workers: count, heapMb: Math.max(heapMb, threads.heapMb ?? 0) });
    }
    const { algorithm } = experiment.settings;
    const flagTexts = Object.entries(flags)
      .sort()
      .flatMap(([key, value]) => (value === undefined ? [] : [[`--${dashed(key)}`, JSON.stringify(value)]]));
    planned.push({
      values: cell.values,
      given: { 'the scenario': scenario.digest, ...Object.fromEntries(flagTexts), ...surroundings },
      files: flags.events === undefined ? [] : [flags.events],
      plugIn: isPlugIn(algorithm) ? algorithm : undefined,
      isStill: isStill(experiment),
      experimentFor,
      runReal: (experiment, run) =>
        runAsChild(experiment, {
          ...run,
          env: base.env,
          memory: base.memory,
          stationsPerProcess: flags.stationsPerProcess,
        }),
    });
  }
  return { planned, warnings, threads };
}

function isStill({ scenario, events }: Experiment): boolean {
  return scenario.frames.length === 0 && events.every(({ atMs, forMs }) => atMs === 0 && forMs === undefined);
}

function flagsOf({ assignments }: Cell, base: CellFlags): CellFlags {
  const ofFlags = assignments.filter((assignment) => !isOfScenario(assignment));
  return flagsWith(base, ofFlags);
}

/** For each cell, the `--param` flags that its method takes. One that no method takes stays, and is then refused. */
async function sharedParams(cells: readonly Cell[], base: CellFlags): Promise<(string[] | undefined)[]> {
  const { param } = base;
  if (!param) return [];
  const taken: string[][] = [];
  for (const cell of cells)
    taken.push(await explained(cell, () => paramsTakenBy(flagsOf(cell, base).algorithm, param)));
  const takenByAny = new Set(taken.flat());
  return taken.map((own) => {
    const kept = param.filter((assignment) => own.includes(assignment) || !takenByAny.has(assignment));
    return kept.length > 0 ? kept : undefined;
  });
}

/** Says which cell an input error is about. */
async function explained<Value>({ assignments }: Cell, work: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError) || assignments.length === 0) throw error;
    throw new InputError(`with ${assignments.map((pair) => pair.join('=')).join(' ')}: ${error.message}`);
  }
}

/** What a real run's times depend on, beside the experiment. */
function surroundingsOf(env: NodeJS.ProcessEnv): PlannedCell['given'] {
  const variables = Object.entries(env).filter(([name]) => /^(?:FAIRCELL_|NATS_URL$|NODE_OPTIONS$)/.test(name));
  return {
    "the machine's processor": digest([cpus()[0]?.model, availableParallelism()]),
    ...Object.fromEntries(variables.map(([name, value]) => [`the environment variable ${name}`, digest(value)])),
  };
}
