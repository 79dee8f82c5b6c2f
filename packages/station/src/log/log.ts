import { roundedMs } from '@faircell/metrics';
import type { LogLevel } from '@faircell/wire';

export interface LogOutput {
  write(line: string): void;
  /** Adds the wall-clock time and the process id, which a simulation leaves out. */
  real: boolean;
}

/** The numbers that pino gives these levels, so that its tools can read the logs. */
const LEVELS = { debug: 20, info: 30, warn: 40, error: 50, silent: Number.POSITIVE_INFINITY };

export type LineLevel = Exclude<keyof typeof LEVELS, 'silent'>;

/** A station's log, as JSON lines. `atMs` is the run's clock. */
export class StationLog {
  level: LogLevel = 'info';

  constructor(
    private readonly station: string,
    private readonly output: LogOutput,
  ) {}

  setLevel(level: LogLevel): void {
    this.level = level;
  }

  note(level: LineLevel, nowMs: number, event: string, text: string, fields?: object): void {
    if (LEVELS[level] < LEVELS[this.level]) return;
    const { station, output } = this;
    const origin = output.real ? { time: Date.now(), station, pid: process.pid } : { station };
    const line = { level: LEVELS[level], ...origin, atMs: roundedMs(nowMs), event, ...fields, msg: text };
    output.write(`${JSON.stringify(line)}\n`);
  }
}
