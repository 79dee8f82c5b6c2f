import type { Link } from '../link/link.ts';

/** A wait this long is worth a line in the log before it is over. */
const LONG_WAIT_MS = 1000;

/** A round's wait for its updates in lock-step, and which neighbour it was for. */
export class Wait {
  /** How many live neighbours' updates have yet to arrive. */
  missing = 0;
  /** The neighbour that came last, and for how long the station waited for it alone. */
  heldUpBy: Link | undefined = undefined;
  heldUpMs = 0;
  private sinceMs = 0;
  private wasTold = false;

  /** The round could not have been computed before `sinceMs` in any case. */
  begin(missing: number, sinceMs: number): void {
    this.missing = missing;
    this.heldUpBy = undefined;
    this.heldUpMs = 0;
    this.sinceMs = sinceMs;
    this.wasTold = false;
  }

  noteArrival(link: Link, nowMs: number): void {
    this.missing--;
    if (nowMs <= this.sinceMs) return;
    if (this.missing === 0) {
      this.heldUpBy = link;
      this.heldUpMs = nowMs - this.sinceMs;
    }
    this.sinceMs = nowMs;
  }

  lastedMs(nowMs: number): number {
    return Math.max(0, nowMs - this.sinceMs);
  }

  isNews(nowMs: number): boolean {
    return !this.wasTold && this.missing > 0 && this.lastedMs(nowMs) >= LONG_WAIT_MS;
  }

  noteTold(): void {
    this.wasTold = true;
  }
}
