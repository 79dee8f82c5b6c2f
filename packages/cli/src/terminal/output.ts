import { Console } from 'node:console';

/** A line of a command's own output. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** What a plug-in logs must not mix with that output. */
export function sendConsoleToStandardError(): void {
  globalThis.console = new Console(process.stderr);
}
