import { resolve } from 'node:path';
import { field, InputError, messageOf } from '@faircell/model';
import { type NatsAddress, parseNatsUrls } from '@faircell/transport/address';
import type { Command } from 'commander';
import type { z } from 'zod';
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

const path = field.text.transform((text) => resolve(text)).optional();

export const natsFlagsShape = {
  nats: field.text.optional(),
  name: field.id.optional(),
  natsCreds: path,
  natsCa: path,
  natsCert: path,
  natsKey: path,
};

export type NatsFlags = z.output<z.ZodObject<typeof natsFlagsShape>>;

/** Undefined if no server is named. */
export function givenAddress(flags: NatsFlags): NatsAddress | undefined {
  const urls = flags.nats ?? (process.env.NATS_URL || undefined);
  if (urls === undefined) return undefined;
  if (!flags.natsCert !== !flags.natsKey) throw new InputError('--nats-cert and --nats-key go together');
  try {
    return {
      ...parseNatsUrls(urls),
      credsFile: flags.natsCreds,
      caFile: flags.natsCa,
      certFile: flags.natsCert,
      keyFile: flags.natsKey,
    };
  } catch (error) {
    throw new InputError(`${flags.nats === undefined ? 'NATS_URL' : '--nats'}: ${messageOf(error)}`);
  }
}

/** For the services, which start no server of their own. */
export function serviceAddress(flags: NatsFlags): NatsAddress {
  return givenAddress(flags) ?? givenAddress({ ...flags, nats: 'nats://127.0.0.1:4222' })!;
}
