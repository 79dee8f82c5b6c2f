import type { Host } from '@faircell/station';
import type { Message } from '@faircell/wire';
import TinyQueue from 'tinyqueue';

/** Every message takes this long, before any delay fault. Computing takes no time. */
const LATENCY_MS = 1;

/** A station's place in the simulation. */
export interface Node {
  host: Pick<Host, 'receive' | 'tick'>;
  /** Its earliest entry among the timers. */
  wakeAtMs: number;
}

/** Hosts, their timers and the messages between them, in virtual time. */
export class VirtualNetwork {
  nowMs = 0;
  readonly nodes = new Map<string, Node>();
  /** With one latency for all, messages arrive in the order of sending, in batches by their time. */
  private batches: { atMs: number; arrivals: Map<Node, (Message | Uint8Array)[]> }[] = [];
  private timerCount = 0;
  private readonly timers = new TinyQueue<{ atMs: number; order: number; node: Node }>(
    [],
    (a, b) => a.atMs - b.atMs || a.order - b.order,
  );

  readonly transmit = (to: string, message: Message | Uint8Array): void => {
    const node = this.nodes.get(to);
    if (!node) return;
    const atMs = this.nowMs + LATENCY_MS;
    if (this.batches.at(-1)?.atMs !== atMs) this.batches.push({ atMs, arrivals: new Map() });
    const { arrivals } = this.batches.at(-1)!;
    if (!arrivals.get(node)?.push(message)) arrivals.set(node, [message]);
  };

  get nextMs(): number {
    return Math.min(
      this.batches[0]?.atMs ?? Number.POSITIVE_INFINITY,
      this.timers.peek()?.atMs ?? Number.POSITIVE_INFINITY,
    );
  }

  wake(node: Node, atMs: number): void {
    if (atMs >= node.wakeAtMs) return;
    node.wakeAtMs = atMs;
    this.timers.push({ atMs, order: this.timerCount++, node });
  }

  /** Runs everything that is due before `untilMs`, and moves the clock there. */
  runUntil(untilMs: number): void {
    while (this.nextMs < untilMs) {
      const nowMs = this.nextMs;
      this.nowMs = nowMs;
      if (this.batches[0]?.atMs === nowMs) {
        // A station gets all its messages and its tick in one go, while its state is in the processor's cache.
        for (const [node, messages] of this.batches.shift()!.arrivals) {
          let due = false;
          for (const message of messages) due = node.host.receive(message, nowMs) || due;
          if (due) this.wake(node, node.host.tick(nowMs));
        }
      }
      while (this.timers.peek()?.atMs === nowMs) {
        const { node } = this.timers.pop()!;
        if (node.wakeAtMs !== nowMs) continue;
        node.wakeAtMs = Number.POSITIVE_INFINITY;
        this.wake(node, node.host.tick(nowMs));
      }
    }
    this.nowMs = untilMs;
  }
}
