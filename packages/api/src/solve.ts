import type { Solution } from '@faircell/model';
import { solve as solveScenario } from '@faircell/solver';
import { checkOptions, solveOptions } from './checked-options.ts';
import type { SolveOptions } from './options.ts';
import { type ScenarioSource, scenarioFrom } from './scenario.ts';

/** Computes the loads centrally, with no network. */
export function solve(scenario: ScenarioSource, options: SolveOptions = {}): Solution {
  const { at, ...rest } = checkOptions(solveOptions, options);
  return solveScenario(scenarioFrom(scenario), { ...rest, atMs: at });
}
