import { readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { experimentFlagsSchema, prepareExperiment } from '@faircell/launcher';
import { InputError, makeFolder, writeWhole } from '@faircell/model';
import type { Command } from 'commander';
import { composeFile, FIRST_WORDS } from '../compose/compose-file.ts';
import { planCompose } from '../compose/plan.ts';
import { checkFlags, examples } from '../flags.ts';
import { addExperimentFlags } from '../run-flags.ts';

/** A Linux bridge has 1,023 ports, and the other services take a few. */
const MOST_STATIONS_ON_A_BRIDGE = 1000;

export function addCompose(program: Command): void {
  const command = program
    .command('compose')
    .description('print a Docker Compose file with one service per station; flags become its defaults')
    .argument('<scenario>', "a YAML or JSON scenario, or a run's folder to repeat")
    .option('--out <file>', 'write it to this file, in place of printing it');
  addExperimentFlags(command)
    .addHelpText(
      'after',
      examples(
        'faircell compose city.yaml --out docker-compose.yml',
        'faircell compose city.yaml --events outage.yaml --algorithm ./mine.mjs --out docker-compose.yml',
      ),
    )
    .action(async (path: string, { out }: { out?: string }) => {
      const flags = checkFlags(experimentFlagsSchema, command);
      const experiment = await prepareExperiment(path, flags);
      const plan = planCompose(path, experiment, flags, command, out === undefined ? '.' : folderFor(out));
      if (plan.stations.length > MOST_STATIONS_ON_A_BRIDGE) {
        console.error(
          `Warning: one Docker network holds about ${MOST_STATIONS_ON_A_BRIDGE} containers, and this has ${plan.stations.length} stations: use faircell run --stations-per-process.`,
        );
      }
      if (out === undefined) process.stdout.write(composeFile(plan));
      else writeWhole(out, composeFile(plan));
    });
}

/** Makes the file's folder. Only a file that this command wrote may be replaced. */
function folderFor(out: string): string {
  makeFolder(dirname(out));
  const earlier = statSync(out, { throwIfNoEntry: false });
  if (earlier && !(earlier.isFile() && readFileSync(out, 'utf8').startsWith(FIRST_WORDS)))
    throw new InputError(`--out: ${out} exists, and faircell compose did not write it: remove it or name another`);
  return dirname(out);
}
