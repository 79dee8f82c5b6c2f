import { BUNDLED_SCENARIO } from '@faircell/launcher';
import { field, InputError, jsonPieces, loadScenario, type Solution } from '@faircell/model';
import { POLICIES, solve } from '@faircell/solver';
import type { Command } from 'commander';
import { z } from 'zod';
import { checkFlags, examples } from '../flags.ts';
import { print } from '../terminal/output.ts';
import { printPieces } from '../terminal/pieces.ts';
import { demandLine, policyTable } from '../terminal/policies.ts';
import { formatLoad, table } from '../terminal/text.ts';

const flagsSchema = z.object({
  policy: field.keyword(POLICIES),
  seed: field.wholeNumber,
  at: field.durationMs,
  json: z.boolean().optional(),
});

export function addSolve(program: Command): void {
  program
    .command('solve')
    .description('compute the loads centrally, with no network')
    .argument('[scenario]', 'a YAML or JSON scenario (default: the bundled one)')
    .option('--policy <name>', POLICIES.join(', '), 'fair')
    .option('--seed <number>', "for unsplittable's random choices", '1')
    .option('--at <time>', 'the moment to solve, in a scenario with frames', '0s')
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      examples(
        'faircell solve city.yaml',
        'faircell solve rush-hour.yaml --at 12.5s',
        'faircell solve city.yaml --policy closest-available --json',
      ),
    )
    .action(async (given: string | undefined, _options, command: Command) => {
      const path = given ?? BUNDLED_SCENARIO;
      const { json, at, ...options } = checkFlags(flagsSchema, command);
      const scenario = loadScenario(path);
      let solution: Solution;
      try {
        solution = solve(scenario, { ...options, atMs: at, withRouting: Boolean(json) });
      } catch (error) {
        throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
      }
      if (json) await printPieces(jsonPieces(solution));
      else print(describe(solution, options.policy));
    });
}

function describe({ stations, demand, policies = [] }: Solution, policy: string): string {
  const loads = table([['station', `${policy} load`], ...stations.map(({ id, load }) => [id, formatLoad(load)])]);
  return [loads, policyTable(policies), demandLine(demand)].join('\n\n');
}
