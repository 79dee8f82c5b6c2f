import type { Message } from '@faircell/wire';

/** A message from a neighbour, or its bytes if they are damaged. */
export type Arrival = Message | Uint8Array;

const PATIENCE_MS = 5000;
const MOST_HELD = 1024;

export function isFromLaterAttempt(arrival: Arrival, attempt: number): boolean {
  return !(arrival instanceof Uint8Array) && arrival.attempt > attempt;
}

/** A neighbour may get its assignment first. What it sends waits here until this station has its own. */
export class EarlyMessages {
  private held: { arrival: Arrival; atMs: number }[] = [];

  get isEmpty(): boolean {
    return this.held.length === 0;
  }

  /** Gives back the oldest message if there is no room left for it. */
  hold(arrival: Arrival, nowMs: number): Arrival | undefined {
    return this.held.push({ arrival, atMs: nowMs }) > MOST_HELD ? this.held.shift()!.arrival : undefined;
  }

  /** Gives up the messages that a station in this attempt can read, and those that have waited in vain. */
  release(attempt: number, nowMs: number): Arrival[] {
    const released: Arrival[] = [];
    this.held = this.held.filter(({ arrival, atMs }) => {
      const waits = isFromLaterAttempt(arrival, attempt) && nowMs - atMs < PATIENCE_MS;
      if (!waits) released.push(arrival);
      return waits;
    });
    return released;
  }
}
