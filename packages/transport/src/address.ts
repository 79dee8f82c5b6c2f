import { InputError } from '@faircell/model';

/** How to reach NATS. It holds secrets: show `servers` and nothing else. */
export interface NatsAddress {
  /** `host:port` of each server. */
  servers: string[];
  token?: string;
  user?: string;
  pass?: string;
  /** Insist on TLS. */
  secure?: boolean;
  /** Paths: a NATS credentials file, a CA to trust, and a client certificate with its key. */
  credsFile?: string;
  caFile?: string;
  certFile?: string;
  keyFile?: string;
}

/** `nats://host:port`, or several with commas. `tls://` insists on TLS; `token@` or `user:password@` logs in. */
export function parseNatsUrls(text: string): NatsAddress {
  const address: NatsAddress = { servers: [] };
  let firstLogin: string | undefined;
  for (const [index, part] of text.split(',').entries()) {
    const written = part.trim();
    const full = written.includes('://') ? written : `nats://${written}`;
    const url = URL.canParse(full) ? new URL(full) : undefined;
    if (
      !url?.hostname ||
      !['nats:', 'tls:'].includes(url.protocol) ||
      url.pathname.length > 1 ||
      url.search ||
      url.hash
    ) {
      // The text is not repeated, as it may hold a password.
      throw new InputError(
        `address ${index + 1} is not like nats://host:4222; write , / ? # and @ in a password as %2C %2F %3F %23 and %40`,
      );
    }
    address.servers.push(`${url.hostname}:${url.port || 4222}`);
    if (url.protocol === 'tls:') address.secure = true;
    const login = url.username || url.password ? `${url.username}:${url.password}` : undefined;
    if (index === 0) firstLogin = login;
    // A password that a comma has split in two looks like this as well, and half of it would be shown as a server.
    else if (login && login !== firstLogin) {
      throw new InputError(
        `address ${index + 1} has other credentials than the first, whose are used for all; write , in a password as %2C`,
      );
    }
    if (url.password) Object.assign(address, { user: decoded(url.username), pass: decoded(url.password) });
    else if (url.username) address.token = decoded(url.username);
  }
  return address;
}

export interface Endpoint {
  host: string;
  port: number;
}

/** One of `servers`, as Node's sockets take it: an IPv6 address has no brackets. */
export function endpointOf(server: string): Endpoint {
  const [, host, port] = /^\[?(.*?)\]?:(\d+)$/.exec(server)!;
  return { host: host!, port: Number(port) };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
