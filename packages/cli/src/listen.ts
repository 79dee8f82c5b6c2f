import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { causeOf, EnvironmentError, field } from '@faircell/model';

export const portField = field.wholeNumber.refine((port) => port <= 65_535, 'must be a port, from 0 to 65535');

const CAUSES = new Map([
  ['EADDRINUSE', 'the port is in use: choose another, or 0 for any free one'],
  ['EADDRNOTAVAIL', 'this machine does not have that address'],
]);

/** Gives the server's address. The server alone does not keep the process alive. */
export async function listen(server: Server, host: string, port: number): Promise<string> {
  const hostInUrl = host.includes(':') ? `[${host}]` : host;
  await once(server.listen(port, host).unref(), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new EnvironmentError(`cannot listen on ${hostInUrl}:${port}: ${CAUSES.get(error.code!) ?? causeOf(error)}`);
  });
  server.on('connection', (socket) => socket.unref());
  return `http://${hostInUrl}:${(server.address() as AddressInfo).port}`;
}
