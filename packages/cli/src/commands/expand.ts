import { BUNDLED_SCENARIO } from '@faircell/launcher';
import {
  field,
  jsonPieces,
  parseScenario,
  readDocument,
  scenarioAtTime,
  scenarioDocument,
  withValues,
  yamlPieces,
} from '@faircell/model';
import type { Command } from 'commander';
import { z } from 'zod';
import { checkFlags, examples } from '../flags.ts';
import { printPieces } from '../terminal/pieces.ts';

const flagsSchema = z.object({
  seed: field.wholeNumber.optional(),
  at: field.durationMs.optional(),
  compact: z.boolean().optional(),
  json: z.boolean().optional(),
});

export function addExpand(program: Command): void {
  program
    .command('expand')
    .description('print any scenario in the explicit form, with its regions and their demand')
    .argument('[scenario]', 'a YAML or JSON scenario (default: the bundled one)')
    .option('--seed <number>', "in place of the scenario's own seed")
    .option('--at <time>', 'only this moment of a scenario with frames')
    .option('--compact', "keep the catalog, and give each region's requests as one number")
    .option('--json', 'print JSON instead of YAML')
    .addHelpText(
      'after',
      examples(
        'faircell expand city.yaml',
        'faircell expand rush-hour.yaml --at 30s',
        'faircell expand tiers.yaml --seed 7 --json > city-7.json',
      ),
    )
    .action(async (path: string | undefined, _options, command: Command) => {
      const { seed, at, compact, json } = checkFlags(flagsSchema, command);
      const document = withValues(readDocument(path ?? BUNDLED_SCENARIO), seed === undefined ? [] : [[['seed'], seed]]);
      const scenario = parseScenario(document);
      const explicit = scenarioDocument(at === undefined ? scenario : scenarioAtTime(scenario, at), { compact });
      await printPieces(json ? jsonPieces(explicit) : yamlPieces(explicit));
    });
}
