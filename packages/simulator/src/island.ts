import type { Host } from '@faircell/station';
import type { Message } from '@faircell/wire';
import TinyQueue from 'tinyqueue';

export const NEVER = Number.POSITIVE_INFINITY;

/** A station's place in the simulation. */
export interface Node {
  readonly host: Pick<Host, 'receive' | 'tick'>;
  island: Island;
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
}

interface Timer {
  atMs: number;
  order: number;
  node: Node;
}

const byTime = (a: Timer, b: Timer): number => a.atMs - b.atMs || a.order - b.order;

/** Stations that send messages only to each other, with their timers and the messages on their way. */
export class Island {
  readonly nodes: Node[] = [];
  /** With one latency for all, deliveries are due in the order in which they were made. */
  private deliveries: Delivery[] = [];
  private delivered = 0;
  private readonly timers = new TinyQueue<Timer>([], byTime);
  private timerCount = 0;

  get nextMs(): number {
    return Math.min(this.nextDeliveryMs, this.timers.peek()?.atMs ?? NEVER);
  }

  post(node: Node, message: Message | Uint8Array, atMs: number): void {
    if (node.incoming?.atMs === atMs) node.incoming.messages.push(message);
    else {
      node.incoming = { atMs, node, messages: [message] };
      this.deliveries.push(node.incoming);
    }
  }

  setTimer(node: Node, atMs: number): void {
    if (atMs >= node.wakeAtMs) return;
    node.wakeAtMs = atMs;
    this.timers.push({ atMs, order: this.timerCount++, node });
  }

  /** Does the one thing that is due at `nextMs`. Messages come before timers. */
  step(nowMs: number): void {
    if (this.nextDeliveryMs === nowMs) this.deliver(nowMs);
    else this.ring(nowMs);
  }

  /** Takes over all that the other has. */
  absorb(other: Island): void {
    const pending = [...this.deliveries.slice(this.delivered), ...other.deliveries.slice(other.delivered)];
    this.deliveries = pending.sort((a, b) => a.atMs - b.atMs);
    this.delivered = 0;
    for (const node of other.nodes) {
      node.island = this;
      this.nodes.push(node);
      if (node.wakeAtMs < NEVER) this.timers.push({ atMs: node.wakeAtMs, order: this.timerCount++, node });
    }
  }

  private get nextDeliveryMs(): number {
    return this.delivered < this.deliveries.length ? this.deliveries[this.delivered]!.atMs : NEVER;
  }

  /** A station gets all its messages and its tick in one go. */
  private deliver(nowMs: number): void {
    const delivery = this.deliveries[this.delivered++]!;
    if (2 * this.delivered > this.deliveries.length) {
      this.deliveries = this.deliveries.slice(this.delivered);
      this.delivered = 0;
    }
    const { node, messages } = delivery;
    if (node.incoming === delivery) node.incoming = undefined;
    let due = false;
    for (const message of messages) due = node.host.receive(message, nowMs) || due;
    if (due) this.setTimer(node, node.host.tick(nowMs));
  }

  private ring(nowMs: number): void {
    const { node } = this.timers.pop()!;
    if (node.wakeAtMs !== nowMs) return;
    node.wakeAtMs = NEVER;
    this.setTimer(node, node.host.tick(nowMs));
  }
}
