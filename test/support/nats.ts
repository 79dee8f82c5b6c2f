import { findServerBinary, startLocalServer, startReaper, thisMachine } from '@faircell/transport/local-server';
import { onTestFinished } from 'vitest';

let binary: Promise<string> | undefined;

/** An installed or cached server, or else apt's. The official release is only for machines with no apt, and never for CI. */
export function natsBinary() {
  const machine = thisMachine();
  const mayDownload = !machine.distributions.includes('debian') && !process.env.FAIRCELL_TEST_NO_SKIP;
  binary ??= findServerBinary(console.error, mayDownload ? machine : { ...machine, releaseUrl: undefined });
  return binary;
}

/** A real server that is stopped when the test ends. Pass an earlier one's `port` and `token` for a restart. */
export async function natsServer({ port, token }: { port?: number; token?: string } = {}) {
  const reaper = startReaper();
  onTestFinished(reaper.release);
  const server = await startLocalServer(await natsBinary(), { port, token, onSpawn: reaper.adopt });
  onTestFinished(server.stop);
  return server;
}

/** A server with no token in a container that is removed when the test ends. Guard it with `requires('docker')`. */
export async function natsContainer() {
  const { GenericContainer, Wait } = await import('testcontainers');
  const container = await new GenericContainer('nats:2.12-alpine')
    .withExposedPorts(4222)
    .withWaitStrategy(Wait.forLogMessage('Server is ready'))
    .start();
  onTestFinished(async () => {
    await container.stop();
  });
  return { url: `nats://${container.getHost()}:${container.getMappedPort(4222)}`, container };
}
