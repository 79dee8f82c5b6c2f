import { printable } from './text.ts';

export const LEVELS = { debug: 20, info: 30, warn: 40, error: 50 } as const;
const COLOURS = new Map<number, number>([
  [LEVELS.debug, 2],
  [LEVELS.warn, 33],
  [LEVELS.error, 31],
]);

export interface LogEntry {
  level: number;
  atMs: number;
  station: string;
  msg: string;
}

/** Undefined for a line that a killed station left unfinished. */
export function parseLogLine(line: string): LogEntry | undefined {
  try {
    const entry = JSON.parse(line);
    return typeof entry.msg === 'string' && typeof entry.atMs === 'number' ? entry : undefined;
  } catch {
    return undefined;
  }
}

export function readableLine({ level, atMs, station, msg }: LogEntry): string {
  const name = Object.entries(LEVELS).find(([, number]) => number === level)?.[0] ?? '';
  const line = printable(`${(atMs / 1000).toFixed(3).padStart(8)}s ${name.padEnd(5)} ${station}  ${msg}`);
  const coloured = COLOURS.has(level) && process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return coloured ? `\x1b[${COLOURS.get(level)}m${line}\x1b[0m` : line;
}
