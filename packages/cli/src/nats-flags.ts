import type { Command } from 'commander';
import { envOption } from './flags.ts';

export function addNatsFlags(command: Command): Command {
  return command
    .optionsGroup('NATS:')
    .addOption(envOption('--nats <urls>', 'nats://[user:password@]host:port, or several with commas; also NATS_URL'))
    .addOption(envOption('--name <name>', 'tells testbeds on one server apart'))
    .addOption(envOption('--nats-creds <file>', 'a NATS credentials file'))
    .addOption(envOption('--nats-ca <file>', 'use TLS, and trust this certificate authority'))
    .addOption(envOption('--nats-cert <file>', 'a client certificate'))
    .addOption(envOption('--nats-key <file>', 'its key'))
    .optionsGroup('Options:');
}
