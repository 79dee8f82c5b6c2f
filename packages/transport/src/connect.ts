import { setTimeout as sleep } from 'node:timers/promises';
import { EnvironmentError, messageOf } from '@faircell/model';
import { type ConnectionOptions, connect, type NatsConnection } from 'nats';
import type { NatsAddress } from './address.ts';
import { authenticatorFrom, tlsOptionsFor } from './secrets.ts';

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
      // A name with several addresses fails with an error that has a code and no message.
      const { code = '' } = Object(error) as { code?: string };
      const cause = messageOf(error) || code;
      if (/authorization|authentication/i.test(cause))
        throw new EnvironmentError(`${where} refused the credentials, or needs some`);
      // A failed look-up repeats the host's name, which may hold any of these words.
      if (/certificate|tls|ssl/i.test(`${cause} ${code}`) && !/disconnected before|^getaddrinfo/.test(cause)) {
        throw new EnvironmentError(`no secure connection to ${where}: ${cause}`);
      }
      const plain = inWords(cause, Boolean(options.tls));
      if (performance.now() >= deadlineMs) throw new EnvironmentError(`cannot reach ${where}: ${plain}`);
      if (tries === 1) onWait?.(`waiting for ${where}: ${plain}`);
      await sleep(RETRY_MS);
    }
  }
}

function inWords(cause: string, secure: boolean): string {
  if (cause === 'CONNECTION_REFUSED') return 'connection refused';
  if (cause !== 'TIMEOUT') return cause;
  // Under TLS 1.3 the refusal comes after the handshake, and the library drops it.
  return `no answer in time${secure ? ', or it wants a client certificate that it trusts (--nats-cert)' : ''}`;
}

function optionsFor(address: NatsAddress): ConnectionOptions {
  const { servers, token, user, pass, secure, credsFile, caFile, certFile } = address;
  return {
    servers: [...servers],
    token,
    user,
    pass,
    ...(credsFile && { authenticator: authenticatorFrom(credsFile) }),
    ...((secure || caFile || certFile) && { tls: tlsOptionsFor(address) }),
    // The first server is the nearest, and no server that the user did not name is ever tried.
    noRandomize: true,
    ignoreClusterUpdates: true,
    // The library's own look-up asks DNS directly, past /etc/hosts, and waits long where there is no DNS.
    resolve: false,
    maxReconnectAttempts: -1,
    reconnectTimeWait: RETRY_MS,
    // A server that vanishes without closing its sockets is noticed after two unanswered pings.
    pingInterval: 10_000,
    noAsyncTraces: true,
  };
}
