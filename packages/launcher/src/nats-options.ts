import { resolve } from 'node:path';
import { field, InputError, messageOf } from '@faircell/model';
import { type NatsAddress, parseNatsUrls } from '@faircell/transport/address';
import type { z } from 'zod';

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
