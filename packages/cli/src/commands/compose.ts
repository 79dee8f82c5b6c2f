import { experimentFlagsSchema, prepareExperiment } from '@faircell/launcher';
import type { Command } from 'commander';
import { composeFile } from '../compose/compose-file.ts';
import { planCompose } from '../compose/plan.ts';
import { checkFlags, examples } from '../flags.ts';
import { addExperimentFlags } from '../run-flags.ts';

/** A Linux bridge has 1,023 ports, and the other services take a few. */
const MOST_STATIONS_ON_A_BRIDGE = 1000;

export function addCompose(program: Command): void {
  const command = program
    .command('compose')
    .description('print a Docker Compose file with one service per station; flags become its defaults')
    .argument('<scenario>', "a YAML or JSON scenario, or a run's folder to repeat");
  addExperimentFlags(command)
    .addHelpText(
      'after',
      examples(
        'faircell compose city.yaml > docker-compose.yml',
        'faircell compose city.yaml --events outage.yaml --algorithm ./mine.mjs > docker-compose.yml',
      ),
    )
    .action(async (path: string) => {
      const flags = checkFlags(experimentFlagsSchema, command);
      const plan = planCompose(path, await prepareExperiment(path, flags), flags, command);
      if (plan.stations.length > MOST_STATIONS_ON_A_BRIDGE) {
        console.error(
          `Warning: one Docker network holds about ${MOST_STATIONS_ON_A_BRIDGE} containers, and this has ${plan.stations.length} stations: use faircell run --stations-per-process.`,
        );
      }
      process.stdout.write(composeFile(plan));
    });
}
