import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf, EnvironmentError, InputError, messageOf } from '@faircell/model';
import { type ConnectionOptions, connect, credsAuthenticator, type NatsConnection } from 'nats';
import type { NatsAddress } from './address.ts';

const RETRY_MS = 250;

export interface Patience {
  /** How long to keep trying for the first connection. A service waits for ever, as NATS may start after it. */
  waitMs: number;
  /** Called once, if the first try fails. */
  onWait?(cause: string): void;
}

/** Once made, the connection is restored for ever. */
export async function connectNats(address: NatsAddress, { waitMs, onWait }: Patience): Promise<NatsConnection> {
  const options = optionsFor(address);
  const where = `NATS at ${address.servers.join(', ')}`;
  const deadlineMs = performance.now() + waitMs;
  for (let tries = 1; ; tries++) {
    try {
      return await connect({ ...options, timeout: Math.min(Math.max(waitMs, 2000), 20_000) });
    } catch (error) {
      const cause = messageOf(error);
      if (/authorization|authentication/i.test(cause))
        throw new EnvironmentError(`${where} refused the credentials, or needs some`);
      if (
        /certificate|tls|ssl/i.test(`${cause} ${(error as { code?: string }).code}`) &&
        !/disconnected before/.test(cause)
      ) {
        throw new EnvironmentError(`no secure connection to ${where}: ${cause}`);
      }
      const plain = cause === 'CONNECTION_REFUSED' ? 'connection refused' : cause;
      if (performance.now() >= deadlineMs) throw new EnvironmentError(`cannot reach ${where}: ${plain}`);
      if (tries === 1) onWait?.(`waiting for ${where}: ${plain}`);
      await sleep(RETRY_MS);
    }
  }
}

function optionsFor({
  servers,
  token,
  user,
  pass,
  secure,
  credsFile,
  caFile,
  certFile,
  keyFile,
}: NatsAddress): ConnectionOptions {
  const tls = {
    ca: caFile && read(caFile).toString(),
    cert: certFile && read(certFile).toString(),
    key: keyFile && read(keyFile).toString(),
  };
  return {
    servers: [...servers],
    token,
    user,
    pass,
    ...(credsFile && { authenticator: credsAuthenticator(read(credsFile)) }),
    ...((secure || caFile || certFile) && { tls }),
    // The first server is the nearest, and no server that the user did not name is ever tried.
    noRandomize: true,
    ignoreClusterUpdates: true,
    maxReconnectAttempts: -1,
    reconnectTimeWait: RETRY_MS,
    // A server that vanishes without closing its sockets is noticed after two unanswered pings.
    pingInterval: 10_000,
    noAsyncTraces: true,
  };
}

function read(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`);
  }
}
