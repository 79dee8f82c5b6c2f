import { setTimeout as sleep } from 'node:timers/promises';
import { EnvironmentError, messageOf } from '@faircell/model';
import { type ConnectionOptions, connect, type NatsConnection } from '@nats-io/transport-node';
import { endpointOf, type NatsAddress } from './address.ts';
import { tlsOfferAt } from './greeting.ts';
import { authenticatorFrom, type TlsOptionsAt, tlsOptionsFor } from './secrets.ts';

export const RETRY_MS = 250;
/** Clients that have just left, or are visiting for the greeting, fill a server only for a moment. */
const MOST_TRIES_AT_A_FULL_SERVER = 8;

export interface Patience {
  /** How long to keep trying for the first connection. A service waits for ever, as NATS may start after it. */
  waitMs: number;
  /** Called once, if the first try fails. */
  onWait?(cause: string): void;
}

interface Failure {
  server: string;
  cause: string;
}

/** Makes connections to the first of a list of servers that admits us. A connection that drops stays closed. */
export class Dialler {
  private readonly login: ConnectionOptions;
  private readonly tlsAt: TlsOptionsAt;
  private readonly wantsTls: boolean;
  private readonly servers: string[];

  constructor(address: NatsAddress) {
    const { token, user, pass, secure, credsFile, caFile, certFile } = address;
    this.login = { token, user, pass, ...(credsFile && { authenticator: authenticatorFrom(credsFile) }) };
    this.tlsAt = tlsOptionsFor(address);
    this.wantsTls = Boolean(secure || caFile || certFile);
    this.servers = [...address.servers];
  }

  /** The server that admits us goes to the end of the list, so that the others come first once it is lost. */
  async connect({ waitMs, onWait }: Patience, signal = new AbortController().signal): Promise<NatsConnection> {
    const timeoutMs = Math.min(Math.max(waitMs, 2000), 20_000);
    const deadlineMs = performance.now() + waitMs;
    let triesAtFullServer = 0;
    for (let tries = 1; ; tries++) {
      const failures: Failure[] = [];
      for (const [index, server] of this.servers.entries()) {
        try {
          const connection = await this.dial(server, timeoutMs, signal);
          this.servers.push(...this.servers.splice(0, index + 1));
          return connection;
        } catch (error) {
          signal.throwIfAborted();
          failures.push({ server, cause: causeIn(error) });
        }
      }
      failures.forEach(giveUpIfRefused);
      const isLate = performance.now() >= deadlineMs;
      const full = failures.find(({ cause }) => /maximum .*connections/i.test(cause));
      if (full && (isLate || ++triesAtFullServer >= MOST_TRIES_AT_A_FULL_SERVER)) throw noRoomAt(full);
      const trouble = `NATS at ${this.servers.join(', ')}: ${[...new Set(failures.map(({ cause }) => cause))].join('; ')}`;
      if (isLate) throw new EnvironmentError(`cannot reach ${trouble}`);
      if (tries === 1) onWait?.(`waiting for ${trouble}`);
      await sleep(RETRY_MS, undefined, { signal });
    }
  }

  private async dial(server: string, timeoutMs: number, signal: AbortSignal): Promise<NatsConnection> {
    const endpoint = endpointOf(server);
    const tls = this.tlsAt(endpoint.host);
    const offer = await tlsOfferAt(endpoint, tls, { timeoutMs, signal });
    if (offer === 'none' && this.wantsTls) throw new Error('it does not offer TLS');
    const isSecure = this.wantsTls || offer === 'required' || offer === 'first';
    return connect({
      ...this.login,
      servers: server,
      // Without the null, the client takes up a server's offer of TLS and then distrusts its certificate.
      tls: isSecure ? { ...tls, handshakeFirst: offer === 'first' } : null,
      timeout: timeoutMs,
      reconnect: false,
      // No server that the user did not name is ever tried.
      ignoreClusterUpdates: true,
      // The client's own look-up asks DNS directly, past /etc/hosts, and waits long where there is no DNS.
      resolve: false,
      // A server that vanishes without closing its sockets is noticed after two unanswered pings.
      pingInterval: 10_000,
      noAsyncTraces: true,
    });
  }
}

function causeIn(error: unknown): string {
  const { code, name, reason } = Object(error) as { code?: string; name?: string; reason?: string };
  if (code === 'ECONNREFUSED') return 'connection refused';
  if (name === 'TimeoutError') return 'no answer in time';
  // OpenSSL's message is a line of codes around the reason.
  if (code?.startsWith('ERR_SSL_')) return `TLS failed: ${reason}`;
  // A name with several addresses fails with an error that has a code and no message.
  return messageOf(error) || (code ?? 'it hung up');
}

/** Waiting does not cure wrong credentials or certificates. */
function giveUpIfRefused({ server, cause }: Failure): void {
  // A failed look-up repeats the host's name, which may hold any of the words below.
  if (cause.startsWith('getaddrinfo')) return;
  if (/authorization|authentication (?!timeout)/i.test(cause))
    throw new EnvironmentError(`NATS at ${server} refused the credentials, or needs some`);
  if (!/certificate|does not (offer|support) '?tls|alert/i.test(cause)) return;
  const advice = /alert/.test(cause)
    ? '; it probably wants a client certificate that it trusts (--nats-cert)'
    : /self.signed|unable to (verify|get)/.test(cause)
      ? '; name the authority that signed its certificate with --nats-ca'
      : '';
  throw new EnvironmentError(`no secure connection to NATS at ${server}: ${cause}${advice}`);
}

function noRoomAt({ server, cause }: Failure): EnvironmentError {
  const whose = /account/i.test(cause) ? "the account's" : 'its';
  return new EnvironmentError(
    `NATS at ${server} admits no more clients: raise ${whose} max_connections, or run more stations in each process (--stations-per-process)`,
  );
}
