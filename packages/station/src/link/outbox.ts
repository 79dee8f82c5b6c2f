import type { Update } from '@faircell/wire';

/** This station's updates for one neighbour, and how far their delivery has got. */
export class Outbox {
  /** The updates of the present round and of the one before, since the neighbour may be a round behind. */
  latest: Update;
  previous: Update;
  /** How often `latest` has gone out, and how many empty messages have asked after it. */
  copies = 0;
  checks = 0;
  /** The last of this station's rounds that the neighbour does not need again. */
  private acked = -1;
  private previousWasSent = false;

  constructor(opening: Update) {
    this.latest = opening;
    this.previous = { ...opening, round: opening.round - 1 };
  }

  get isAcknowledged(): boolean {
    return this.acked >= this.latest.round;
  }

  offer(update: Update): void {
    this.previous = this.latest;
    this.previousWasSent = this.copies > 0;
    this.latest = update;
    this.copies = 0;
    this.checks = 0;
  }

  /** The neighbour does not have what was sent so far, through no loss, so the next copy counts as the first. */
  startOver(): void {
    this.acked = -1;
    this.previousWasSent = false;
    this.copies = 0;
    this.checks = 0;
  }

  acknowledge(round: number): void {
    this.acked = round;
  }

  /** Whether `previous` must go with `latest`, given whether a copy of it that was sent may have been lost. */
  owesPrevious(mayBeLost: boolean): boolean {
    return this.acked < this.previous.round && (mayBeLost || !this.previousWasSent);
  }

  noteCopy(): void {
    this.copies++;
  }

  noteCheck(): void {
    this.checks++;
  }
}
