import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { type ConnectionOptions, checkServerIdentity, createSecureContext } from 'node:tls';
import { causeOf, InputError, messageOf } from '@faircell/model';
import { type Authenticator, credsAuthenticator, type TlsOptions } from '@nats-io/transport-node';
import { endpointOf, type NatsAddress } from './address.ts';

function readSecret(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`);
  }
}

export function authenticatorFrom(credsFile: string): Authenticator {
  // The library's reader needs every line to end in a bare line feed, the last one too.
  const text = `${readSecret(credsFile).replaceAll('\r', '')}\n`;
  const authenticator = credsAuthenticator(Buffer.from(text));
  try {
    // The library would read it only in the middle of connecting.
    authenticator('');
  } catch {
    throw new InputError(`${credsFile} is not a NATS credentials file, which holds a user's JWT and seed`);
  }
  return authenticator;
}

function readPem(path: string | undefined, label: string): string | undefined {
  if (!path) return undefined;
  const text = readSecret(path);
  if (!text.includes(`${label}-----`)) throw new InputError(`${path} holds no ${label.toLowerCase()} in PEM form`);
  return text;
}

/** The client hands all of these on to Node's TLS. */
export type TlsOptionsAt = (host: string) => TlsOptions & ConnectionOptions;

/** Reads the files at once, so that a bad one is refused before any server is tried. */
export function tlsOptionsFor({ servers, caFile, certFile, keyFile }: NatsAddress): TlsOptionsAt {
  const files = {
    ca: readPem(caFile, 'CERTIFICATE'),
    cert: readPem(certFile, 'CERTIFICATE'),
    key: readPem(keyFile, 'PRIVATE KEY'),
  };
  try {
    if (certFile) createSecureContext(files);
  } catch (error) {
    throw new InputError(`cannot use ${certFile} with the key ${keyFile}: ${messageOf(error)}`);
  }
  const hosts = servers.map((server) => endpointOf(server).host);
  return (host) => ({
    ...files,
    ...(!isIP(host) && { servername: host }),
    // The client does not tell Node which IP address it dialled, and Node then expects a certificate for localhost.
    checkServerIdentity: (_, certificate) =>
      hosts.some((name) => !checkServerIdentity(name, certificate))
        ? undefined
        : checkServerIdentity(host, certificate),
  });
}
