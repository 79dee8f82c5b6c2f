import { FaultyLink, flipBit, linkStateAt, nextBoundaryMs, type Passage, type TimedEvent } from '@faircell/faults';
import { encodeMessage, LINK_COUNT_KEYS, type Message, type Report } from '@faircell/wire';
import TinyQueue from 'tinyqueue';

/** Carries a message to a station. A corrupted one comes as its damaged bytes. */
export type Transmit = (to: string, message: Message | Uint8Array) => void;

interface Held {
  to: string;
  link: FaultyLink;
  passage: Passage;
  message: Message;
}

const noneHeld = (): TinyQueue<Held> =>
  new TinyQueue<Held>([], (a, b) => a.passage.releaseAtMs - b.passage.releaseAtMs || a.passage.order - b.passage.order);

/** The fault layer between one station and its transport. */
export class Outbound {
  private readonly links = new Map<string, FaultyLink>();
  private held = noneHeld();
  private faults: readonly TimedEvent[] = [];
  private faultsChangeAtMs = Number.NEGATIVE_INFINITY;

  constructor(
    private readonly id: string,
    private readonly seed: number,
    private readonly transmit: Transmit,
  ) {}

  get heldCount(): number {
    return this.held.length;
  }

  setFaults(faults: readonly TimedEvent[]): void {
    this.faults = faults;
    this.faultsChangeAtMs = Number.NEGATIVE_INFINITY;
  }

  /** Tells whether the message got past the faults. */
  send(to: string, message: Message, resent: boolean, nowMs: number): boolean {
    const link = this.linkTo(to, nowMs);
    const passages = link.admit(nowMs, resent);
    for (const passage of passages) {
      if (passage.releaseAtMs <= nowMs && this.held.length === 0) this.release({ to, link, passage, message }, nowMs);
      else this.held.push({ to, link, passage, message });
    }
    return passages.length > 0;
  }

  /** Sends on what has been held for long enough, and returns when the next message will have been. */
  flush(nowMs: number): number {
    for (let next = this.held.peek(); next; next = this.held.peek()) {
      if (next.passage.releaseAtMs > nowMs) return next.passage.releaseAtMs;
      this.release(this.held.pop()!, nowMs);
    }
    return Number.POSITIVE_INFINITY;
  }

  forgetHeld(): void {
    this.held = noneHeld();
    for (const link of this.links.values()) link.forgetHeld();
  }

  counts(): Report['links'] {
    return [...this.links].map(([to, { counts }]) => [to, ...LINK_COUNT_KEYS.map((key) => counts[key])]);
  }

  private release({ to, link, passage, message }: Held, nowMs: number): void {
    link.release(passage, nowMs);
    this.transmit(to, passage.damage === undefined ? message : flipBit(encodeMessage(message), passage.damage));
  }

  private linkTo(to: string, nowMs: number): FaultyLink {
    if (nowMs >= this.faultsChangeAtMs) {
      for (const [other, link] of this.links) link.state = linkStateAt(this.faults, this.id, other, nowMs);
      this.faultsChangeAtMs = nextBoundaryMs(this.faults, nowMs);
    }
    let link = this.links.get(to);
    if (!link) {
      link = new FaultyLink(this.seed, this.id, to);
      link.state = linkStateAt(this.faults, this.id, to, nowMs);
      this.links.set(to, link);
    }
    return link;
  }
}
