import { closeSync, openSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { causeOf, EnvironmentError, makeFolder } from '@faircell/model';

const RECENT_LINES = 200;
/** Debug lines carry whole messages, which an inspection has no use for. */
const LONGEST_RECENT_LINE = 4000;

/** Where one station's lines go. They are written at once, so a killed station loses none. */
export class LogFile {
  readonly real = true;
  count = 0;
  private recent: string[] = [];
  private readonly descriptor: number | undefined;

  constructor(
    private readonly path: string | undefined,
    private readonly echo?: (line: string) => void,
  ) {
    if (path === undefined) return;
    makeFolder(dirname(path));
    this.descriptor = this.guarded(() => openSync(path, 'a'));
  }

  write(line: string): void {
    const { descriptor } = this;
    if (descriptor !== undefined) this.guarded(() => writeSync(descriptor, line));
    this.echo?.(line);
    if (line.length > LONGEST_RECENT_LINE) return;
    this.count++;
    if (this.recent.push(line) >= 2 * RECENT_LINES) this.recent = this.latest();
  }

  latest(): string[] {
    return this.recent.slice(-RECENT_LINES);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }

  private guarded(action: () => number): number {
    try {
      return action();
    } catch (error) {
      throw new EnvironmentError(`cannot write ${this.path}: ${causeOf(error)}`);
    }
  }
}
