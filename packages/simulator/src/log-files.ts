import { appendFileSync } from 'node:fs';
import { causeOf, EnvironmentError } from '@faircell/model';
import { logPath } from '@faircell/runs';

const MOST_BUFFERED_CHARACTERS = 16_000_000;

/** The logs of all stations, written in batches: thousands of files cannot all stay open. */
export class LogFiles {
  private readonly lines = new Map<string, string[]>();
  private buffered = 0;

  constructor(private readonly folder: string) {}

  write(station: string, line: string): void {
    if (!this.lines.get(station)?.push(line)) this.lines.set(station, [line]);
    this.buffered += line.length;
    if (this.buffered > MOST_BUFFERED_CHARACTERS) this.flush();
  }

  flush(): void {
    for (const [station, lines] of this.lines) {
      const path = logPath(this.folder, station);
      try {
        appendFileSync(path, lines.join(''));
      } catch (error) {
        throw new EnvironmentError(`cannot write ${path}: ${causeOf(error)}`);
      }
    }
    this.lines.clear();
    this.buffered = 0;
  }
}
