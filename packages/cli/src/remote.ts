import { givenAddress, localRuns, type NatsFlags } from '@faircell/launcher';
import { EnvironmentError, InputError } from '@faircell/model';
import type { NatsAddress } from '@faircell/transport';
import { type Control, controlOver, DEFAULT_NAME } from '@faircell/wire';
import { printable } from './terminal/text.ts';

const CONNECT_MS = 2000;
const ANSWER_MS = 30_000;

/** The testbed that the flags name, or else the one `faircell run` of this user. */
export function findTestbed(flags: NatsFlags): { nats: NatsAddress; name: string; cwd?: string } | undefined {
  const given = givenAddress(flags);
  if (given && flags.name) return { nats: given, name: flags.name };
  const matching = localRuns().filter(
    ({ name, nats }) => (flags.name ?? name) === name && (!given || given.servers[0] === nats.servers[0]),
  );
  const nearby = matching.filter(({ cwd }) => cwd === process.cwd());
  const candidates = nearby.length > 0 ? nearby : matching;
  if (candidates.length > 1)
    throw new InputError(
      `several testbeds are running: choose with --name from ${candidates.map(({ name }) => name).join(', ')}`,
    );
  const [local] = candidates;
  if (!given) return local;
  return { nats: given, name: local?.name ?? DEFAULT_NAME };
}

/** Talks to the coordinator of a running testbed. */
export async function withTestbed<Value>(flags: NatsFlags, work: (control: Control) => Promise<Value>): Promise<Value> {
  const testbed = findTestbed(flags);
  if (!testbed) {
    throw new EnvironmentError(
      'no testbed is running here. Under Compose, put `docker compose exec coordinator` before the command; elsewhere give --nats',
    );
  }
  if (testbed.cwd && testbed.cwd !== process.cwd() && !flags.name)
    console.error(printable(`This is ${testbed.name}, started in ${testbed.cwd}.`));
  const { Bus, NoAnswerError, subjectsOf } = await import('@faircell/transport');
  const bus = await Bus.open(testbed.nats, { waitMs: CONNECT_MS });
  try {
    const working = work(controlOver((request) => bus.call(subjectsOf(testbed.name).control, request, ANSWER_MS)));
    return await Promise.race([working, bus.done.then(() => working)]);
  } catch (error) {
    if (!(error instanceof NoAnswerError)) throw error;
    throw new EnvironmentError(
      `the coordinator of "${testbed.name}" does not answer on NATS at ${testbed.nats.servers.join(', ')}`,
    );
  } finally {
    await bus.close();
  }
}
