import type { Host } from '@faircell/station';
import type { Message } from '@faircell/wire';
import TinyQueue from 'tinyqueue';

/** Every message takes this long, before any delay fault. Computing takes no time. */
const LATENCY_MS = 1;
const NEVER = Number.POSITIVE_INFINITY;

/** A station's place in the simulation. */
interface Node {
  host: Pick<Host, 'receive' | 'tick'>;
  /** Its earliest entry among the timers. */
  wakeAtMs: number;
  /** The last delivery that is on its way to it. */
  incoming: Delivery | undefined;
}

/** The messages that reach one station at one moment. */
interface Delivery {
  atMs: number;
  node: Node;
  messages: (Message | Uint8Array)[];
  next: Delivery | undefined;
}

/** Hosts, their timers and the messages between them, in virtual time. */
export class VirtualNetwork {
  nowMs = 0;
  private readonly nodes = new Map<string, Node>();
  /** With one latency for all, deliveries are due in the order in which they were made, so a list is enough. */
  private first: Delivery | undefined = undefined;
  private last: Delivery | undefined = undefined;
  private timerCount = 0;
  private readonly timers = new TinyQueue<{ atMs: number; order: number; node: Node }>(
    [],
    (a, b) => a.atMs - b.atMs || a.order - b.order,
  );

  add(id: string, host: Node['host']): void {
    this.nodes.set(id, { host, wakeAtMs: NEVER, incoming: undefined });
  }

  readonly transmit = (to: string, message: Message | Uint8Array): void => {
    const node = this.nodes.get(to);
    if (!node) return;
    const atMs = this.nowMs + LATENCY_MS;
    if (node.incoming?.atMs === atMs) {
      node.incoming.messages.push(message);
      return;
    }
    node.incoming = { atMs, node, messages: [message], next: undefined };
    if (this.last) this.last.next = node.incoming;
    else this.first = node.incoming;
    this.last = node.incoming;
  };

  /** Gives a station a tick as soon as time runs again. */
  wake(id: string): void {
    this.setTimer(this.nodes.get(id)!, this.nowMs);
  }

  /** Runs everything that is due before `untilMs`, and moves the clock there. */
  runUntil(untilMs: number): void {
    for (;;) {
      const deliveryMs = this.first?.atMs ?? NEVER;
      const timerMs = this.timers.peek()?.atMs ?? NEVER;
      this.nowMs = Math.min(deliveryMs, timerMs, untilMs);
      if (this.nowMs === untilMs) return;
      if (deliveryMs <= timerMs) this.deliverFirst();
      else this.ringFirst();
    }
  }

  /** A station gets all its messages and its tick in one go, while its state is in the processor's cache. */
  private deliverFirst(): void {
    const delivery = this.first!;
    const { atMs, node, messages } = delivery;
    this.first = delivery.next;
    if (!this.first) this.last = undefined;
    if (node.incoming === delivery) node.incoming = undefined;
    // A delivery that the collector has already aged would keep every later one alive through this link.
    delivery.next = undefined;
    let due = false;
    for (const message of messages) due = node.host.receive(message, atMs) || due;
    if (due) this.setTimer(node, node.host.tick(atMs));
  }

  private ringFirst(): void {
    const { atMs, node } = this.timers.pop()!;
    if (node.wakeAtMs !== atMs) return;
    node.wakeAtMs = NEVER;
    this.setTimer(node, node.host.tick(atMs));
  }

  private setTimer(node: Node, atMs: number): void {
    if (atMs >= node.wakeAtMs) return;
    node.wakeAtMs = atMs;
    this.timers.push({ atMs, order: this.timerCount++, node });
  }
}
