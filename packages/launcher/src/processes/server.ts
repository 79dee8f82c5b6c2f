import { setTimeout as sleep } from 'node:timers/promises';
import { Bus, type NatsAddress, parseNatsUrls } from '@faircell/transport';
import { findServerBinary, type LocalServer, type Reaper, startLocalServer } from '@faircell/transport/local-server';

export interface Server {
  address: NatsAddress;
  stop(): Promise<void>;
}

const FIRST_CONNECTION_MS = 5000;
const RESTART_PAUSE_MS = 200;

/** The user's server, once it has answered, or one of our own that is started again if it dies. */
export async function provideServer(
  given: NatsAddress | undefined,
  { reaper, say, fail }: { reaper: Reaper; say(note: string): void; fail(error: unknown): void },
): Promise<Server> {
  if (given) {
    await (await Bus.open(given, { waitMs: FIRST_CONNECTION_MS, onWait: say })).close();
    return { address: given, stop: async () => {} };
  }
  const binary = await findServerBinary(say);
  let stopped = false;
  let current: LocalServer;
  const start = async (same?: LocalServer): Promise<void> => {
    current = await startLocalServer(binary, { port: same?.port, token: same?.token, onSpawn: reaper.adopt });
    current.child.once('exit', async () => {
      if (!stopped) await sleep(RESTART_PAUSE_MS);
      if (stopped) return;
      say('The NATS server died; starting it again.');
      start(current).catch(fail);
    });
  };
  await start();
  const stop = (): Promise<void> => {
    stopped = true;
    return current.stop();
  };
  return { address: { ...parseNatsUrls(current!.url), token: current!.token }, stop };
}
