import { AT_ONCE, FaultyLink, flipBit, OutgoingFaults, type Passage, type TimedEvent } from '@faircell/faults';
import { encodeMessage, linkRowOf, type Message, type Report, sizeOf } from '@faircell/wire';
import TinyQueue from 'tinyqueue';

/** Carries a message to a station. A corrupted one comes as its damaged bytes. */
export type Transmit = (to: string, message: Message | Uint8Array) => void;

interface Held {
  to: string;
  link: FaultyLink;
  passage: Passage;
  message: Message;
}

const byRelease = ({ passage: a }: Held, { passage: b }: Held): number =>
  a.releaseAtMs - b.releaseAtMs || a.order - b.order;

/** The fault layer between one station and its transport. It counts all that the station sends, through all its lives. */
export class Outbound {
  readonly links = new Map<string, FaultyLink>();
  sent = 0;
  bytes = 0;
  private held = new TinyQueue<Held>([], byRelease);
  private faults: OutgoingFaults;
  private readonly idBytes: number;

  constructor(
    private readonly id: string,
    private readonly seed: number,
    faults: readonly TimedEvent[],
    private readonly transmit: Transmit,
  ) {
    this.faults = new OutgoingFaults(id, faults);
    this.idBytes = Buffer.byteLength(id);
  }

  get heldCount(): number {
    return this.held.length;
  }

  setFaults(faults: readonly TimedEvent[]): void {
    this.faults = new OutgoingFaults(this.id, faults);
  }

  /** Tells whether the message got past the faults. */
  send(to: string, message: Message, resent: boolean, nowMs: number): boolean {
    this.sent++;
    this.bytes += sizeOf(message, this.idBytes);
    const link = this.linkTo(to, nowMs);
    const passages = link.admit(nowMs, resent);
    for (const passage of passages) {
      if (passage === AT_ONCE) this.transmit(to, message);
      else this.held.push({ to, link, passage, message });
    }
    return passages.length > 0;
  }

  /** Sends on what has been held for long enough, and returns when the next message will have been. */
  flush(nowMs: number): number {
    for (let next = this.held.peek(); next; next = this.held.peek()) {
      const { to, link, passage, message } = next;
      if (passage.releaseAtMs > nowMs) return passage.releaseAtMs;
      this.held.pop();
      link.release(passage, nowMs);
      this.transmit(to, passage.damage === undefined ? message : flipBit(encodeMessage(message), passage.damage));
    }
    return Number.POSITIVE_INFINITY;
  }

  forgetHeld(): void {
    this.held = new TinyQueue<Held>([], byRelease);
    for (const link of this.links.values()) link.forgetHeld();
  }

  counts(): Report['links'] {
    const rows: Report['links'] = [];
    for (const [to, { counts }] of this.links) rows.push(linkRowOf(to, counts));
    return rows;
  }

  private linkTo(to: string, nowMs: number): FaultyLink {
    if (this.faults.advance(nowMs)) for (const [other, link] of this.links) link.state = this.faults.stateTo(other);
    let link = this.links.get(to);
    if (!link) {
      link = new FaultyLink(this.seed, this.id, to);
      link.state = this.faults.stateTo(to);
      this.links.set(to, link);
    }
    return link;
  }
}
