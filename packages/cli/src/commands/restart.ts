import { natsFlagsShape } from '@faircell/launcher';
import { METHOD_NAMES } from '@faircell/methods';
import { settingsShape } from '@faircell/runs';
import type { Command } from 'commander';
import { z } from 'zod';
import { checkFlags, examples } from '../flags.ts';
import { addNatsFlags } from '../nats-flags.ts';
import { withTestbed } from '../remote.ts';
import { print } from '../terminal/output.ts';
import { printable } from '../terminal/text.ts';

const flagsSchema = z.object({ ...natsFlagsShape, algorithm: settingsShape.algorithm, onLoss: settingsShape.onLoss });

export function addRestart(program: Command): void {
  const command = program
    .command('restart')
    .description('run a live testbed again from the start, under the faults that still stand')
    .option('--algorithm <name>', `change to one of ${METHOD_NAMES.join(', ')}`)
    .option('--on-loss <mode>', 'change to wait or proceed');
  addNatsFlags(command)
    .addHelpText(
      'after',
      examples('faircell restart', 'docker compose exec coordinator faircell restart --algorithm admm'),
    )
    .action(async () => {
      const flags = checkFlags(flagsSchema, command);
      const status = await withTestbed(flags, (control) =>
        control('restart', { algorithm: flags.algorithm, onLoss: flags.onLoss }),
      );
      if (status.phase === 'running')
        print(printable(`Restarted with ${status.result.algorithm}; the run's folder is ${status.folder}`));
    });
}
