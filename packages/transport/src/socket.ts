// The client's own socket layer, with one fault mended and less work for each message. It is not among the library's
// public exports, so package.json pins the library's version.
import { createConnection, type Socket } from 'node:net';
import { type ConnectionOptions, deferred, type NatsConnection } from 'nats';
import { NatsConnectionImpl, setTransportFactory } from 'nats/lib/nats-base-client/internal_mod.js';
import { NodeTransport } from 'nats/lib/src/node_transport.js';

const readBuffer = Buffer.allocUnsafeSlow(2 ** 16);

export class SocketTransport extends NodeTransport {
  private dialled: Socket | undefined;

  /** Reads into one buffer, past Node's streams, which would allocate for each read. */
  override dial({ hostname, port }: { hostname: string; port: number }): Promise<Socket> {
    return new Promise((resolve, reject) => {
      const callback = (length: number): boolean => {
        socket.emit('data', Buffer.from(readBuffer.subarray(0, length)));
        return true;
      };
      const socket = createConnection({
        host: hostname,
        port,
        noDelay: true,
        onread: { buffer: readBuffer, callback },
      });
      this.dialled = socket;
      socket.on('error', reject).once('connect', () => resolve(socket));
      socket.once('close', () => reject(new Error('the dial was called off')));
    });
  }

  /**
   * The library leaves a dial that timed out open. It would keep the process alive, and once a frozen server thawed it
   * would pass for the live connection, after which every message would come twice.
   */
  override close(error?: Error): Promise<void> {
    if (!this.connected) this.dialled?.destroy();
    return super.close(error);
  }

  /** A failed write shows as a closed socket, so none needs a promise of its own. */
  override send(bytes: Uint8Array): void {
    if (!this.done) this.socket?.write(bytes);
  }

  override iterate(): AsyncIterableIterator<Uint8Array> {
    const take = (): IteratorResult<Uint8Array> => ({ done: false, value: this.yields.shift()! });
    const next = (): Promise<IteratorResult<Uint8Array>> => {
      if (this.yields.length > 0) return Promise.resolve(take());
      this.signal = deferred();
      return this.signal.then(take);
    };
    return { next, [Symbol.asyncIterator]: () => this.iterate() };
  }
}

/** The library's `connect`, over this socket layer. */
export function connect(options: ConnectionOptions): Promise<NatsConnection> {
  setTransportFactory({ factory: () => new SocketTransport() });
  return NatsConnectionImpl.connect(options);
}
