import { setTimeout as sleep } from 'node:timers/promises';
import { EnvironmentError, messageOf } from '@faircell/model';
import type { ConnectionOptions, NatsConnection } from 'nats';
import type { NatsAddress } from './address.ts';
import { authenticatorFrom, tlsOptionsFor } from './secrets.ts';
import { connect } from './socket.ts';

const RETRY_MS = 250;

export interface Patience {
  /** How long to keep trying for the first connection. A service waits for ever, as NATS may start after it. */
  waitMs: number;
  /** Called once, if the first try fails. */
  onWait?(cause: string): void;
}

/** Once made, the connection is restored for ever, unless a server refuses the credentials. */
export async function connectNats(address: NatsAddress, { waitMs, onWait }: Patience): Promise<NatsConnection> {
  const options = { ...optionsFor(address), timeout: Math.min(Math.max(waitMs, 2000), 20_000) };
  const where = `NATS at ${address.servers.join(', ')}`;
  const deadlineMs = performance.now() + waitMs;
  for (let tries = 1; ; tries++) {
    try {
      return await connect(options);
    } catch (error) {
      // The library tells only the last server's error, which may hide another's refusal.
      const others = address.servers.slice(0, -1).map((server) => failureAt({ ...options, servers: server }));
      for (const failure of [error, ...(await Promise.all(others))]) if (failure) giveUpIfRefused(failure, where);
      const plain = inWords(causeIn(error), Boolean(options.tls));
      if (performance.now() >= deadlineMs) throw new EnvironmentError(`cannot reach ${where}: ${plain}`);
      if (tries === 1) onWait?.(`waiting for ${where}: ${plain}`);
      await sleep(RETRY_MS);
    }
  }
}

function failureAt(options: ConnectionOptions): Promise<unknown> {
  return connect(options).then(
    (nats) => nats.close(),
    (error: unknown) => error,
  );
}

const codeOf = (error: unknown): string => (Object(error) as { code?: string }).code ?? '';

/** A name with several addresses fails with an error that has a code and no message. */
const causeIn = (error: unknown): string => messageOf(error) || codeOf(error);

/** Waiting does not cure wrong credentials or certificates. */
function giveUpIfRefused(error: unknown, where: string): void {
  const cause = causeIn(error);
  if (/authorization|authentication/i.test(cause))
    throw new EnvironmentError(`${where} refused the credentials, or needs some`);
  // A failed look-up repeats the host's name, which may hold any of these words.
  if (/certificate|tls|ssl/i.test(`${cause} ${codeOf(error)}`) && !/disconnected before|^getaddrinfo/.test(cause)) {
    throw new EnvironmentError(`no secure connection to ${where}: ${cause}`);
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
