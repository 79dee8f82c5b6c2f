import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  checkSimulationFits,
  experimentOn,
  givenAddress,
  launch,
  prepareExperiment,
  simulateInto,
  warningsAbout,
} from '@faircell/launcher';
import { causeOf, EnvironmentError, type Result } from '@faircell/model';
import { createRunFolder, type Experiment, readLoads } from '@faircell/runs';
import type { z } from 'zod';
import { checkOptions, runOptions, simulateOptions } from './checked-options.ts';
import type { RunOptions, SimulateOptions } from './options.ts';
import { type ScenarioSource, scenarioFrom } from './scenario.ts';

/** Runs the stations in this process, in virtual time. A run that does not converge is a result, not an error. */
export async function simulate(scenario: ScenarioSource, options: SimulateOptions = {}): Promise<Result> {
  const checked = checkOptions(simulateOptions, options);
  const experiment = await experimentOf(scenario, checked);
  checkSimulationFits(experiment, checked.memory);
  const folder = checked.out === undefined ? undefined : createRunFolder(checked.out);
  const { result, loads } = await simulateInto(experiment, {
    folder,
    signal: checked.signal,
    memoryBytes: checked.memory,
  });
  checked.onLoads?.([...loads]);
  return result;
}

/** Runs one process per station over real NATS. A run that does not converge is a result, not an error. */
export async function run(scenario: ScenarioSource, options: RunOptions = {}): Promise<Result> {
  const checked = checkOptions(runOptions, options);
  const { out, name, stationsPerProcess, memory: memoryBytes, signal, onNote: say } = checked;
  const nats = checked.nats === undefined ? undefined : givenAddress(checked);
  const experiment = await experimentOf(scenario, out === undefined ? { ...checked, logLevel: 'silent' } : checked);
  for (const warning of warningsAbout(experiment)) say?.(warning);
  // The coordinator needs a folder, whether or not the caller wants one.
  const scratch = out === undefined ? makeScratch() : undefined;
  try {
    const { result, folder } = await launch(experiment, {
      out: out ?? join(scratch!, 'run'),
      nats,
      name,
      stationsPerProcess,
      memoryBytes,
      signal,
      say,
    });
    if (!result) throw signal?.reason;
    const ids = result.stations.map(({ id }) => id);
    checked.onLoads?.(readLoads(folder, ids));
    return result;
  } finally {
    if (scratch) rmSync(scratch, { recursive: true, force: true });
  }
}

async function experimentOf(
  source: ScenarioSource,
  { events, signal, ...options }: z.output<typeof simulateOptions>,
): Promise<Experiment> {
  signal?.throwIfAborted();
  const choices = { ...options, ...(typeof events === 'string' ? { events } : { eventList: events }) };
  return typeof source === 'string' ? prepareExperiment(source, choices) : experimentOn(scenarioFrom(source), choices);
}

function makeScratch(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'faircell-run-'));
  } catch (error) {
    throw new EnvironmentError(`cannot create a folder in ${tmpdir()}: ${causeOf(error)}`);
  }
}
