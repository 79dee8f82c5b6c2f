import { setTimeout as sleep } from 'node:timers/promises';
import { EnvironmentError } from '@faircell/model';
import { createInbox, type Msg, type NatsConnection, PermissionViolationError } from '@nats-io/transport-node';
import type { NatsAddress } from './address.ts';
import { Dialler, type Patience, RETRY_MS } from './connect.ts';
import { addPiece, toPieces } from './pieces.ts';

/** Nobody listens on the subject, or nobody answered in time. */
export class NoAnswerError extends EnvironmentError {}

const MOST_OPEN_REQUESTS = 1024;

interface Call {
  pieces: Uint8Array[];
  timer: NodeJS.Timeout;
  settle(outcome: { value: unknown } | undefined): void;
}

/** All that faircell needs of NATS: bytes to a subject, and calls of any size. */
export class Bus {
  connected = true;
  /** Called when the connection drops or comes back. What is published in between is lost. */
  onConnection: (connected: boolean) => void = () => {};
  /** Rejects when a handler throws or a server refuses us for good; resolves after `close`. */
  readonly done: Promise<void>;
  private fail!: (error: unknown) => void;
  private readonly inbox = createInbox();
  private readonly calls = new Map<string, Call>();
  private callCount = 0;
  /** Kept for the next connection. */
  private readonly listeners: [subject: string, handler: (message: Msg) => void][] = [];
  private readonly closing = new AbortController();

  /** Once made, the connection is restored for ever, unless a server refuses it. */
  static async open(address: NatsAddress, patience: Patience): Promise<Bus> {
    const dialler = new Dialler(address);
    return new Bus(dialler, await dialler.connect(patience));
  }

  private constructor(
    private readonly dialler: Dialler,
    private nats: NatsConnection,
  ) {
    this.done = new Promise((resolve, reject) => {
      this.fail = reject;
      this.stayConnected().then(resolve, (error) => (this.closing.signal.aborted ? resolve() : reject(error)));
    });
    this.done.catch(() => {});
    this.listen(`${this.inbox}.*`, ({ subject, data }) => {
      const call = this.calls.get(subject);
      // The server's "no responders" is an empty message, and so counts as broken.
      const progress = call && addPiece(call.pieces, data);
      if (progress === 'more') call!.timer.refresh();
      else if (progress) call.settle(progress === 'broken' ? undefined : progress);
    });
  }

  publish(subject: string, bytes: Uint8Array = new Uint8Array(), reply?: string): void {
    if (bytes.length > this.maxPayload) {
      throw new EnvironmentError(
        `a message of ${bytes.length} bytes is past the NATS server's limit of ${this.maxPayload}: raise its max_payload`,
      );
    }
    if (this.connected && !this.nats.isClosed()) this.nats.publish(subject, bytes, reply ? { reply } : undefined);
  }

  subscribe(subject: string, handler: (bytes: Uint8Array) => void): void {
    this.listen(subject, ({ data }) => handler(data));
  }

  /** Answers calls. Requests that cannot be decoded, and those for which the handler gives nothing, get no answer. */
  serve(subject: string, handler: (request: unknown) => unknown): void {
    const open = new Map<string, Uint8Array[]>();
    this.listen(subject, ({ reply, data }) => {
      if (!reply) return;
      const pieces = open.get(reply) ?? [];
      const progress = addPiece(pieces, data);
      if (progress === 'more') {
        open.set(reply, pieces);
        if (open.size > MOST_OPEN_REQUESTS) open.delete(open.keys().next().value!);
        return;
      }
      open.delete(reply);
      const answer = progress === 'broken' ? undefined : handler(progress.value);
      if (answer !== undefined) for (const piece of toPieces(answer, this.maxPayload)) this.publish(reply, piece);
    });
  }

  /** The timeout counts from the request, and again from each piece of the reply. */
  call<Reply>(subject: string, request: unknown, timeoutMs: number): Promise<Reply> {
    return new Promise((resolve, reject) => {
      const reply = `${this.inbox}.${this.callCount++}`;
      const settle: Call['settle'] = (outcome) => {
        clearTimeout(timer);
        this.calls.delete(reply);
        if (outcome) resolve(outcome.value as Reply);
        else reject(new NoAnswerError(`no answer on ${subject}`));
      };
      const timer = setTimeout(() => settle(undefined), this.connected ? timeoutMs : 0);
      this.calls.set(reply, { pieces: [], timer, settle });
      for (const piece of toPieces(request, this.maxPayload)) this.publish(subject, piece, reply);
    });
  }

  /** Resolves once the server has everything so far, subscriptions included, or the connection has dropped. */
  async flush(): Promise<void> {
    if (this.connected) await this.nats.flush().catch(() => {});
  }

  async close(): Promise<void> {
    this.closing.abort();
    this.abandonCalls();
    await this.nats.close();
  }

  private get maxPayload(): number {
    return this.nats.info?.max_payload ?? 2 ** 20;
  }

  private listen(subject: string, handler: (message: Msg) => void): void {
    this.listeners.push([subject, handler]);
    if (!this.nats.isClosed()) this.subscribeNow(subject, handler);
  }

  private subscribeNow(subject: string, handler: (message: Msg) => void): void {
    this.nats.subscribe(subject, {
      callback: (error, message) => {
        // An exception that reached the library would silently deafen the connection.
        try {
          if (error) throw new EnvironmentError(`NATS refused the subscription to ${subject}: ${error.message}`);
          handler(message);
        } catch (thrown) {
          this.fail(thrown);
        }
      },
    });
  }

  abandonCalls(): void {
    for (const call of this.calls.values()) call.settle(undefined);
  }

  /** The client's own reconnecting would leave sockets open to a frozen server, and could not say why it fails. */
  private async stayConnected(): Promise<void> {
    const { signal } = this.closing;
    for (;;) {
      this.watchPermissions();
      await this.nats.closed();
      if (signal.aborted) return;
      this.setConnected(false);
      // A server that admits us and hangs up at once is not dialled without a pause.
      await sleep(RETRY_MS, undefined, { signal });
      this.nats = await this.dialler.connect({ waitMs: Number.POSITIVE_INFINITY }, signal);
      if (signal.aborted) return this.nats.close();
      for (const [subject, handler] of this.listeners) this.subscribeNow(subject, handler);
      this.setConnected(true);
    }
  }

  private setConnected(connected: boolean): void {
    this.connected = connected;
    if (!connected) this.abandonCalls();
    this.onConnection(connected);
  }

  /** A refused publish raises no error by itself. A reply's subject is the caller's choice, and so the caller's loss. */
  private async watchPermissions(): Promise<void> {
    for await (const status of this.nats.status()) {
      if (status.type !== 'error' || !(status.error instanceof PermissionViolationError)) continue;
      const { operation, subject } = status.error;
      if (operation === 'publish' && subject.startsWith('faircell.'))
        this.fail(new EnvironmentError(`NATS does not let this user publish on ${subject}`));
    }
  }
}
