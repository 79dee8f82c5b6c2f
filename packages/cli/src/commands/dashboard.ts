import { once } from 'node:events';
import { natsFlagsShape, serviceAddress } from '@faircell/launcher';
import { field } from '@faircell/model';
import { DEFAULT_NAME } from '@faircell/wire';
import type { Command } from 'commander';
import { z } from 'zod';
import { checkFlags, envOption, examples } from '../flags.ts';
import { interruption } from '../interrupt.ts';
import { portField } from '../listen.ts';
import { addNatsFlags } from '../nats-flags.ts';
import { openDashboard } from '../open-dashboard.ts';
import { findTestbed } from '../remote.ts';
import { print } from '../terminal/output.ts';
import { printable } from '../terminal/text.ts';

const flagsSchema = z.object({
  ...natsFlagsShape,
  port: portField.default(8080),
  host: field.id.transform((host) => host.replace(/^\[(.*)\]$/, '$1')).default('127.0.0.1'),
  published: z
    .url({ protocol: /^https?$/, error: 'must be an address such as http://127.0.0.1:8080' })
    .transform((text) => new URL(text))
    .optional(),
  token: field.text
    .refine((token) => /^[\x21-\x7e]{16,}$/.test(token), 'must be at least 16 letters, digits or ASCII signs')
    .optional(),
});

export function addDashboard(program: Command): void {
  const command = program
    .command('dashboard')
    .description('the dashboard service: watch and steer a running testbed in a browser')
    .addOption(envOption('--port <port>', 'default 8080; 0 picks a free one'))
    .addOption(envOption('--host <address>', 'the address to listen on (default 127.0.0.1)'))
    .addOption(envOption('--published <url>', 'the only address through which it is reached, as in a container'))
    .addOption(envOption('--token <secret>', 'asked of every visitor; needed to be reached beyond loopback'));
  addNatsFlags(command)
    .addHelpText(
      'after',
      examples(
        'faircell dashboard --nats nats://127.0.0.1:4222',
        'faircell dashboard --host 0.0.0.0 --published http://127.0.0.1:8080   # in a container',
        'faircell dashboard --host 0.0.0.0   # with a secret in the variable FAIRCELL_TOKEN',
      ),
    )
    .action(async () => {
      const flags = checkFlags(flagsSchema, command);
      const testbed = findTestbed(flags) ?? { nats: serviceAddress(flags), name: flags.name ?? DEFAULT_NAME };
      const say = (note: string): void => console.error(printable(note));
      const stopAsked = once(interruption(), 'abort');
      const { address, done, stop } = await openDashboard({ ...flags, ...testbed, say });
      print(`The dashboard is at ${address}`);
      await Promise.race([done, stopAsked]).finally(stop);
      // The wait for a first connection to NATS cannot be called off.
      setTimeout(() => process.exit(), 100).unref();
    });
}
