import { field, parseScenario, readDocument, scenarioDocument, withValues, yamlDocument } from '@faircell/model';
import type { Command } from 'commander';
import { z } from 'zod';
import { checkFlags, examples } from '../flags.ts';
import { print } from '../terminal/output.ts';

const flagsSchema = z.object({ seed: field.wholeNumber.optional(), json: z.boolean().optional() });

export function addExpand(program: Command): void {
  program
    .command('expand')
    .description('print any scenario in the explicit form, with its regions and their demand')
    .argument('<scenario>', 'a YAML or JSON scenario')
    .option('--seed <number>', "in place of the scenario's own seed")
    .option('--json', 'print JSON instead of YAML')
    .addHelpText(
      'after',
      examples('faircell expand city.yaml', 'faircell expand tiers.yaml --seed 7 --json > city-7.json'),
    )
    .action((path: string, _options, command: Command) => {
      const { seed, json } = checkFlags(flagsSchema, command);
      const document = withValues(readDocument(path), seed === undefined ? [] : [[['seed'], seed]]);
      const explicit = scenarioDocument(parseScenario(document));
      print(json ? JSON.stringify(explicit) : yamlDocument(explicit));
    });
}
