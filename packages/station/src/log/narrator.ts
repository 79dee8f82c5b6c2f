import type { FaultyLink } from '@faircell/faults';
import { copyNumbers, type Discarded, type Message } from '@faircell/wire';
import type { Reception } from '../station.ts';
import type { StoryEvent } from '../story.ts';
import { Accounts } from './accounts.ts';
import type { StationLog } from './log.ts';
import { sentenceFor } from './sentences.ts';

/** Unpaced rounds come far too fast to read, so a line needs this much change in the residual, or this much time. */
const RESIDUAL_STEP = 3;
const LONGEST_QUIET_MS = 500;
/** A station that stays up, as under Compose, writes its totals once it has rested for this long. */
const REST_BEFORE_TOTALS_MS = 1000;

type RoundEvent = Extract<StoryEvent, { kind: 'round' }>;

/**
 * Decides which lines a station's log gets. Every resend line comes with a line of another kind, be it progress or
 * totals, so resends are never more than half of the log.
 */
export class Narrator {
  private readonly accounts: Accounts;
  private round = 0;
  private lastProgress = { atMs: Number.NEGATIVE_INFINITY, residual: 0 };
  private lastTroubleAtMs = Number.NEGATIVE_INFINITY;
  private hasTimedOut = false;
  private totalsAtMs = Number.POSITIVE_INFINITY;
  private hasWrittenTotals = false;
  private sentSinceTotals = false;

  constructor(
    private readonly log: StationLog,
    links: ReadonlyMap<string, FaultyLink>,
  ) {
    this.accounts = new Accounts(log, links);
  }

  tell(event: StoryEvent, nowMs: number): void {
    if (this.log.level === 'silent') return;
    this.round = event.round;
    if (event.kind === 'settled') this.totalsAtMs = nowMs + REST_BEFORE_TOTALS_MS;
    if (event.kind === 'woke') this.totalsAtMs = Number.POSITIVE_INFINITY;
    if (event.kind === 'down' || event.kind === 'restarted') this.accounts.noteHeldUp(event.neighbour, event.heldUpMs);
    if (event.kind === 'round') this.tellRound(event, nowMs);
    else if (event.kind === 'timeout') this.tellTimeout(event.neighbours, nowMs);
    else this.write(event.kind === 'down' ? 'warn' : 'info', event, nowMs);
  }

  sent(to: string, message: Message, resent: boolean, passed: boolean, nowMs: number): void {
    this.sentSinceTotals = true;
    if (this.log.level !== 'debug') return;
    this.writeMessage('sent', to, message, passed ? 'sent' : 'dropped by a fault', nowMs, { resent });
  }

  /** `message` is undefined if its bytes could not be read. */
  received(message: Message | undefined, reception: Reception, discarded: Discarded, nowMs: number): void {
    if (this.log.level === 'silent') return;
    if (message && this.log.level === 'debug') this.writeMessage('received', message.from, message, reception, nowMs);
    if (reception === 'accepted' || reception === 'stale') {
      this.accounts.noteReceived(message!.from);
      return;
    }
    // The first says what is wrong. After it, powers of two show that it goes on without flooding the log.
    const count = discarded[reception];
    const level = (count & (count - 1)) === 0 ? 'warn' : 'debug';
    const text = `dropped ${reception} message number ${count}`;
    this.log.note(level, nowMs, 'discarded', text, { reason: reception, count });
  }

  crashed(nowMs: number): void {
    this.totalsAtMs = Number.POSITIVE_INFINITY;
    this.log.note('warn', nowMs, 'crashed', 'crashed: its state is gone');
  }

  /** After the first rest, totals are written again only to bring the count of resends up to date. */
  passTime(nowMs: number): void {
    if (nowMs < this.totalsAtMs) return;
    this.totalsAtMs = nowMs + REST_BEFORE_TOTALS_MS;
    if (!this.hasWrittenTotals || this.accounts.hasUntoldResends()) this.finish(nowMs);
  }

  finish(nowMs: number): void {
    if (this.log.level === 'silent' || !this.sentSinceTotals) return;
    this.hasWrittenTotals = true;
    this.sentSinceTotals = false;
    this.accounts.writeTrouble(this.round, nowMs);
    this.accounts.writeResends(Number.POSITIVE_INFINITY, this.round, nowMs);
    this.accounts.writeTotals(this.round, nowMs);
  }

  private tellRound(event: RoundEvent, nowMs: number): void {
    const { residual, heldUpBy, heldUpMs } = event;
    if (heldUpBy !== undefined) this.accounts.noteHeldUp(heldUpBy, heldUpMs);
    const last = this.lastProgress;
    const moved = residual * RESIDUAL_STEP < last.residual || residual > last.residual * RESIDUAL_STEP ** 2;
    if (!moved && nowMs - last.atMs < LONGEST_QUIET_MS) {
      if (this.log.level === 'debug') this.write('debug', event, nowMs);
      return;
    }
    this.lastProgress = { atMs: nowMs, residual };
    this.write('info', { ...event, ...this.accounts.takeSlowest() }, nowMs);
    if (nowMs - this.lastTroubleAtMs < LONGEST_QUIET_MS) return;
    this.lastTroubleAtMs = nowMs;
    this.accounts.writeTrouble(this.round, nowMs);
    this.accounts.writeResends(1, this.round, nowMs);
  }

  /** The first timeout ends lock-step, which is news at once. Later ones are counted. */
  private tellTimeout(neighbours: readonly string[], nowMs: number): void {
    this.accounts.noteTimeout(neighbours);
    if (!this.hasTimedOut) this.accounts.writeTrouble(this.round, nowMs);
    this.hasTimedOut = true;
  }

  private write(
    level: 'debug' | 'info' | 'warn',
    event: Exclude<StoryEvent, { kind: 'timeout' }>,
    nowMs: number,
  ): void {
    const { kind, ...fields } = event;
    this.log.note(level, nowMs, kind, sentenceFor(event), fields);
  }

  private writeMessage(
    event: 'sent' | 'received',
    neighbour: string,
    { round, sequence, ack, latest, previous }: Message,
    fate: string,
    nowMs: number,
    more?: object,
  ): void {
    const updates = [latest, previous].flatMap((update) => {
      if (!update) return [];
      const payload: number[] = [];
      copyNumbers(update, payload);
      return [{ round: update.round, calm: update.calm, payload }];
    });
    const text = `${event === 'sent' ? 'to' : 'from'} ${neighbour}: round ${round}, ${fate}`;
    this.log.note('debug', nowMs, event, text, { neighbour, round, sequence, ack, fate, ...more, updates });
  }
}
