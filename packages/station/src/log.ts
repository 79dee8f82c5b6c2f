import { roundedMs } from '@faircell/metrics';
import type { LogLevel, Message } from '@faircell/wire';
import { type Logger, pino } from 'pino';
import type { StoryEvent } from './story.ts';

/** Unpaced rounds come far too fast to read, so a line needs this much change in the residual, or this much time. */
const RESIDUAL_STEP = 3;
const LONGEST_QUIET_MS = 500;

export interface LogOutput {
  write(line: string): void;
  /** Adds the wall-clock time and the process id, which a simulation leaves out. */
  real: boolean;
}

const short = (value: number): string => String(Number(value.toPrecision(7)));

/** A station's story, as pino's JSON lines. `atMs` is the run's clock. */
export class StationLog {
  private readonly logger: Logger;
  /** Asked for each message, which is too often to ask pino. */
  private level: LogLevel = 'info';
  private lastLine = { atMs: Number.NEGATIVE_INFINITY, residual: 0 };

  constructor(station: string, output: LogOutput) {
    const base = output.real ? { station, pid: process.pid } : { station };
    this.logger = pino({ base, timestamp: output.real }, output);
  }

  setLevel(level: LogLevel): void {
    if (this.level !== level) this.logger.level = level;
    this.level = level;
  }

  note(level: 'debug' | 'info' | 'warn' | 'error', nowMs: number, event: string, text: string, fields?: object): void {
    this.logger[level]({ atMs: roundedMs(nowMs), event, ...fields }, '%s', text);
  }

  message(event: 'sent' | 'received', neighbour: string, message: Message, fate: string, nowMs: number): void {
    if (this.level !== 'debug') return;
    const { round, sequence, ack, updates } = message;
    const text = `${event === 'sent' ? 'to' : 'from'} ${neighbour}: round ${round}, ${fate}`;
    this.note('debug', nowMs, event, text, { neighbour, round, sequence, ack, fate, updates });
  }

  tell(story: StoryEvent, nowMs: number): void {
    if (this.level === 'silent') return;
    const minor = story.kind === 'round' && !this.isNews(story.residual, nowMs);
    if (minor && this.level !== 'debug') return;
    const { kind, ...fields } = story;
    const trouble = kind === 'resend' || kind === 'timeout' || kind === 'down';
    this.note(minor ? 'debug' : trouble ? 'warn' : 'info', nowMs, kind, sentenceFor(story), fields);
  }

  private isNews(residual: number, nowMs: number): boolean {
    const last = this.lastLine;
    const moved = residual * RESIDUAL_STEP < last.residual || residual > last.residual * RESIDUAL_STEP ** 2;
    if (!moved && nowMs - last.atMs < LONGEST_QUIET_MS) return false;
    this.lastLine = { atMs: nowMs, residual };
    return true;
  }
}

function sentenceFor(story: StoryEvent): string {
  switch (story.kind) {
    case 'started':
    case 'reseeded': {
      const shares = `shares ${story.buckets} bucket${story.buckets === 1 ? '' : 's'} with ${story.neighbours.join(', ')}`;
      return `${story.kind} with load ${short(story.load)}; ${story.neighbours.length ? shares : 'no neighbours'}`;
    }
    case 'round':
      return `round ${story.round}: load ${short(story.load)}, residual ${story.residual.toExponential(1)}`;
    case 'settled':
      return `settled in round ${story.round} with load ${short(story.load)}`;
    case 'woke':
      return `woke in round ${story.round}`;
    case 'resend':
      return `no answer from ${story.neighbour}: resent round ${story.round} (copy ${story.copy})`;
    case 'timeout':
      return `timed out on ${story.neighbours.join(', ')} in round ${story.round}: going on with the last values`;
    case 'down':
      return `lost ${story.neighbour}: taking over the demand shared with it`;
    case 'up':
      return `${story.neighbour} is back`;
    case 'restarted':
      return `${story.neighbour} has restarted with no memory`;
    case 'caught-up':
      return `skipped to round ${story.round}, where ${story.neighbour} is`;
  }
}
