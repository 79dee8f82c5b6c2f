import type { Glance } from '@faircell/coordinator';
import { printable } from './text.ts';

const REDRAW_MS = 100;
const PIPED_LINE_MS = 1000;

/** Notes and a live line on standard error. Into a pipe it writes a plain line now and then. */
export class Progress {
  private readonly live = process.stderr.isTTY && process.env.TERM !== 'dumb';
  private shownAtMs = Number.NEGATIVE_INFINITY;

  /** `glance` is called only if a line is due. */
  show(glance: () => Glance): void {
    if (performance.now() - this.shownAtMs < (this.live ? REDRAW_MS : PIPED_LINE_MS)) return;
    this.shownAtMs = performance.now();
    const { timeMs, rounds, loadError, settled, stations, sent, dropped } = glance();
    const line = `${(timeMs / 1000).toFixed(1)}s  round ${rounds}  load error ${loadError.toExponential(1)}  ${settled}/${stations} settled  ${sent} sent  ${dropped} dropped`;
    process.stderr.write(this.live ? `\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}` : `${line}\n`);
  }

  readonly say = (note: string): void => {
    this.clear();
    process.stderr.write(`${printable(note)}\n`);
  };

  clear(): void {
    if (this.live) process.stderr.write('\r\x1b[K');
  }
}
