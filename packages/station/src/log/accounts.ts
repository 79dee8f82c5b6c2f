import type { FaultyLink } from '@faircell/faults';
import { roundedMs } from '@faircell/metrics';
import type { StationLog } from './log.ts';
import { counted, duration } from './sentences.ts';

/** What has passed with one neighbour, and how much of it the log has told. */
class Account {
  received = 0;
  heldUpMs = 0;
  timeouts = 0;
  told = { resent: 0, dropped: 0, timeouts: 0, heldUpMs: 0 };
}

/** Keeps count of what happens too often for a line each time, and writes lines that stand for many. */
export class Accounts {
  private readonly accounts = new Map<string, Account>();
  private untoldTimeouts = 0;

  constructor(
    private readonly log: StationLog,
    private readonly links: ReadonlyMap<string, FaultyLink>,
  ) {}

  noteReceived(from: string): void {
    this.accountOf(from).received++;
  }

  noteHeldUp(by: string, forMs: number): void {
    this.accountOf(by).heldUpMs += forMs;
  }

  noteTimeout(neighbours: readonly string[]): void {
    this.untoldTimeouts++;
    for (const id of neighbours) this.accountOf(id).timeouts++;
  }

  /** The neighbour that has held the station up for longest since this was last asked. */
  takeSlowest(): { heldUpBy: string | undefined; heldUpMs: number } {
    let heldUpBy: string | undefined;
    let longestMs = 0;
    for (const [id, { heldUpMs, told }] of this.accounts) {
      if (heldUpMs - told.heldUpMs > longestMs) [heldUpBy, longestMs] = [id, heldUpMs - told.heldUpMs];
      told.heldUpMs = heldUpMs;
    }
    return { heldUpBy, heldUpMs: roundedMs(longestMs) };
  }

  /** Writes one line for the messages that faults have dropped, and one for the timeouts, if there are new ones. */
  writeTrouble(round: number, nowMs: number): void {
    const dropped = this.takeUntold('dropped', (id) => this.links.get(id)!.counts.dropped);
    if (dropped.length > 0) {
      const count = dropped.reduce((sum, [, each]) => sum + each, 0);
      const text = `faults dropped ${counted(count, 'message')}: ${dropped.map(([id, each]) => `${each} to ${id}`).join(', ')}`;
      this.log.note('warn', nowMs, 'dropped', text, { round, count, neighbours: dropped.map(([id]) => id) });
    }
    const count = this.untoldTimeouts;
    if (count === 0) return;
    this.untoldTimeouts = 0;
    const neighbours = this.takeUntold('timeouts', (id) => this.accountOf(id).timeouts).map(([id]) => id);
    const text = `timed out in ${counted(count, 'round')} on ${neighbours.join(', ')}: went on with the last values`;
    this.log.note('warn', nowMs, 'timeout', text, { round, count, neighbours });
  }

  /** Writes a line for each of the `most` neighbours with the most resends that no line has counted yet. */
  writeResends(most: number, round: number, nowMs: number): void {
    const untold = Array.from(this.links, ([id, { resent }]) => ({
      id,
      count: resent - this.accountOf(id).told.resent,
    }))
      .filter(({ count }) => count > 0)
      .sort((a, b) => b.count - a.count);
    for (const { id, count } of untold.slice(0, most)) {
      this.accountOf(id).told.resent += count;
      const text = `resent ${counted(count, 'update')} that ${id} had not acknowledged`;
      this.log.note('warn', nowMs, 'resend', text, { round, neighbour: id, count });
    }
  }

  writeTotals(round: number, nowMs: number): void {
    for (const [neighbour, { counts }] of this.links) {
      const { sent, resent, dropped } = counts;
      const { received, timeouts, heldUpMs } = this.accountOf(neighbour);
      const parts = [
        `sent ${sent} (${resent} resent, ${dropped} dropped)`,
        `received ${received}`,
        `held up ${duration(heldUpMs)}`,
        ...(timeouts > 0 ? [counted(timeouts, 'timeout')] : []),
      ];
      const fields = { round, neighbour, sent, resent, dropped, received, timeouts, heldUpMs: roundedMs(heldUpMs) };
      this.log.note('info', nowMs, 'totals', `in all with ${neighbour}: ${parts.join(', ')}`, fields);
    }
  }

  hasUntoldResends(): boolean {
    return [...this.links].some(([id, { resent }]) => resent > (this.accounts.get(id)?.told.resent ?? 0));
  }

  private takeUntold(what: 'dropped' | 'timeouts', totalOf: (id: string) => number): [id: string, count: number][] {
    const untold: [string, number][] = [];
    for (const id of this.links.keys()) {
      const { told } = this.accountOf(id);
      const total = totalOf(id);
      if (total > told[what]) untold.push([id, total - told[what]]);
      told[what] = total;
    }
    return untold;
  }

  private accountOf(id: string): Account {
    let account = this.accounts.get(id);
    if (!account) {
      account = new Account();
      this.accounts.set(id, account);
    }
    return account;
  }
}
