import { basename } from 'node:path';
import { printable } from './text.ts';

const REDRAW_MS = 200;
const PIPED_LINE_MS = 2000;
const BAR_WIDTH = 20;

/** How far a long file is read, on standard error. Into a pipe it writes a plain line now and then. */
export class ReadingBar {
  private readonly live = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private shownAtMs = performance.now();

  readonly show = (name: string, bytes: number, size: number | undefined): void => {
    if (performance.now() - this.shownAtMs < (this.live ? REDRAW_MS : PIPED_LINE_MS)) return;
    this.shownAtMs = performance.now();
    const line = `${readingLine(bytes, size)}  ${printable(basename(name))}`;
    process.stderr.write(this.live ? `\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}` : `${line}\n`);
  };

  clear(): void {
    if (this.live) process.stderr.write('\r\x1b[K');
  }
}

export function readingLine(bytes: number, size: number | undefined): string {
  const megabytes = (count: number): string => (count / 1e6).toFixed(1);
  if (size === undefined) return `${megabytes(bytes)} MB read`;
  // A log may grow while it is read.
  const share = Math.min(1, bytes / size);
  const bar = '#'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  return `[${bar}] ${Math.floor(100 * share)}% of ${megabytes(size)} MB`;
}
