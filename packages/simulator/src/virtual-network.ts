import type { Message, Topology } from '@faircell/wire';
import { Island, NEVER, type Node } from './island.ts';

/** Every message takes this long, before any delay fault. Computing takes no time. */
const LATENCY_MS = 1;

/**
 * Stations, their timers and the messages between them, in virtual time. A large network falls into many parts that
 * share no demand. With `apart`, each part runs through a stretch of time by itself, and so stays in the processor's
 * cache. Nothing outside the network may then act on `nowMs` before the stretch is over.
 */
export class VirtualNetwork {
  nowMs = 0;
  private readonly nodes = new Map<string, Node>();
  private readonly islands = new Set<Island>();
  private readonly connected = new WeakSet<Topology>();

  constructor(private readonly apart = false) {}

  add(id: string, host: Node['host']): void {
    const island = (this.apart ? undefined : [...this.islands][0]) ?? new Island();
    const node = { host, island, wakeAtMs: NEVER, incoming: undefined };
    island.nodes.push(node);
    this.islands.add(island);
    this.nodes.set(id, node);
  }

  /** Lets a station send to the neighbours that this topology gives it. */
  connect(topology: Topology): void {
    if (this.connected.has(topology)) return;
    this.connected.add(topology);
    const { id, buckets } = topology;
    const node = this.nodes.get(id)!;
    for (const { others } of buckets)
      for (const other of others) this.merge(node.island, this.nodes.get(other)!.island);
  }

  readonly transmit = (to: string, message: Message | Uint8Array): void => {
    const node = this.nodes.get(to);
    node?.island.post(node, message, this.nowMs + LATENCY_MS);
  };

  /** Gives a station a tick as soon as time runs again. */
  wake(id: string): void {
    const node = this.nodes.get(id)!;
    node.island.setTimer(node, this.nowMs);
  }

  /** Runs everything that is due before `untilMs`, and moves the clock there. */
  runUntil(untilMs: number): void {
    for (const island of this.islands) {
      for (let nowMs = island.nextMs; nowMs < untilMs; nowMs = island.nextMs) {
        this.nowMs = nowMs;
        island.step(nowMs);
      }
    }
    this.nowMs = untilMs;
  }

  clear(): void {
    this.nodes.clear();
    this.islands.clear();
  }

  private merge(one: Island, other: Island): void {
    if (one === other) return;
    const [larger, smaller] = one.nodes.length >= other.nodes.length ? [one, other] : [other, one];
    larger.absorb(smaller);
    this.islands.delete(smaller);
  }
}
