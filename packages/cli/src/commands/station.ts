import { natsFlagsShape, serviceAddress } from '@faircell/launcher';
import { cleanText, field, InputError, loadScenario } from '@faircell/model';
import { applySettings, DEFAULT_SETTINGS, isPlugIn, neighboursTogether, settingsShape } from '@faircell/runs';
import { DEFAULT_NAME } from '@faircell/wire';
import type { Command } from 'commander';
import { z } from 'zod';
import { checkFlags, envOption, examples } from '../flags.ts';
import { addNatsFlags } from '../nats-flags.ts';
import { parseLogLine, readableLine } from '../terminal/log-line.ts';
import { print } from '../terminal/output.ts';

const share = field.text
  .transform((text) => /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text)?.slice(1).map(Number) ?? [])
  .refine(([part = 0, count = 0]) => part >= 1 && part <= count, 'must be like 2/3, for the second of three');

const flagsSchema = z.object({
  ...natsFlagsShape,
  algorithm: settingsShape.algorithm,
  runs: field.text.optional(),
  scenario: field.text.optional(),
  share: share.optional(),
  quiet: z.boolean().optional(),
});

export function addStation(program: Command): void {
  const command = program
    .command('station')
    .description('the station service: host one station, or several')
    .argument('[ids...]', 'the stations to host')
    .option('--scenario <file>', 'with --share: read only to choose the stations')
    .option('--share <part/count>', 'host one of that many groups of neighbouring stations')
    .addOption(envOption('--runs <folder>', "write logs into the run's folder under this one"))
    .addOption(envOption('--algorithm <path>', 'the plug-in, if the run uses one'))
    .option('--quiet', 'do not print the log');
  addNatsFlags(command)
    .addHelpText(
      'after',
      examples(
        'faircell station cbs-03 --nats nats://127.0.0.1:4222',
        'faircell station --scenario city.yaml --share 2/3 --runs runs --quiet',
      ),
    )
    .action(async (named: string[]) => {
      const flags = checkFlags(flagsSchema, command);
      const ids = chooseStations(named, flags);
      const { algorithm } = applySettings(DEFAULT_SETTINGS, flags);
      const { runStations } = await import('@faircell/station-service');
      // An orderly exit lets the stations end their logs.
      for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit());
      await runStations({
        ids,
        nats: serviceAddress(flags),
        name: flags.name ?? DEFAULT_NAME,
        runs: flags.runs,
        plugInPath: isPlugIn(algorithm) ? algorithm : undefined,
        say: console.error,
        echo: flags.quiet ? undefined : (line) => print(readableLine(parseLogLine(line)!)),
      });
    });
}

function chooseStations(named: string[], { scenario, share }: z.output<typeof flagsSchema>): string[] {
  if (named.length > 0 && scenario === undefined && !share) return [...new Set(named.map(cleanText))];
  if (named.length > 0 || scenario === undefined || !share)
    throw new InputError('name the stations to host, or give both --scenario and --share');
  const ids = neighboursTogether(loadScenario(scenario), share[1]!)[share[0]! - 1];
  if (!ids) throw new InputError(`--share: ${scenario} has fewer than ${share[0]} stations`);
  return ids;
}
