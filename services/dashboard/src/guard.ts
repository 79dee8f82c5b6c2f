import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIPv4 } from 'node:net';
import { hostname } from 'node:os';
import { InputError } from '@faircell/model';
import { Refusal } from './refusal.ts';

/** Who can reach the dashboard. */
export interface Exposure {
  /** The address that it listens on. */
  host: string;
  /** The only way to it from outside, where a container's port or a proxy stands in front. */
  published?: URL;
  token?: string;
}

/** A host's name as URLs spell it, with no brackets. */
const bare = (name: string): string => name.toLowerCase().replace(/^\[|\]$|^::ffff:(?=\d+\.)/g, '');

function isLoopback(name: string): boolean {
  const host = bare(name);
  return host === 'localhost' || host === '::1' || (isIPv4(host) && host.startsWith('127.'));
}

export function checkExposure({ host, published, token }: Exposure): void {
  if (token !== undefined || isLoopback(published?.hostname ?? host)) return;
  const flag = published ? `--published ${published.origin}` : `--host ${host}`;
  throw new InputError(
    `${flag} lets other machines steer the testbed, so it needs a secret: set FAIRCELL_TOKEN or give --token`,
  );
}

/** Keeps out other sites' pages: those that call us (Origin), and those whose name now points to us (Host). */
export function checkSender({ headers, socket }: IncomingMessage, { host, published }: Exposure): void {
  const address = `http://${headers.host ?? ''}`;
  const target = /^[\w.:[\]-]+$/.test(headers.host ?? '') && URL.canParse(address) ? new URL(address) : undefined;
  const ours = published ? [published.hostname] : isLoopback(host) ? [] : [host, hostname(), socket.localAddress ?? ''];
  if (!target || !(isLoopback(target.hostname) || ours.map(bare).includes(bare(target.hostname))))
    throw new Refusal(403, 'foreign Host: to reach the dashboard under this name, give it as --published');
  const foreignOrigin = headers.origin !== undefined && ![target.origin, published?.origin].includes(headers.origin);
  // Images and scripts are fetched with no Origin. A link on another site may lead here.
  const embedded =
    /^(cross|same)-site$/.test(headers['sec-fetch-site'] ?? '') && headers['sec-fetch-dest'] !== 'document';
  if (foreignOrigin || embedded) throw new Refusal(403, 'foreign Origin: other sites may not call the dashboard');
}

export function checkToken({ headers }: IncomingMessage, { token }: Exposure): void {
  if (token === undefined) return;
  const given = /^Bearer +(.*)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
  const hash = (text: string): Buffer => createHash('sha256').update(text).digest();
  if (!timingSafeEqual(hash(given), hash(token)))
    throw new Refusal(401, 'send the token as "Authorization: Bearer <token>"', { 'www-authenticate': 'Bearer' });
}
