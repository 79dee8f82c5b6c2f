import { once } from 'node:events';
import { createReadStream, existsSync, readdirSync, realpathSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { cleanText, field, InputError, suggestion } from '@faircell/model';
import { logPath, logsFolder } from '@faircell/runs';
import type { Command } from 'commander';
import { z } from 'zod';
import { checkFlags, examples } from '../flags.ts';
import { latestRun } from '../latest-run.ts';
import { LEVELS, parseLogLine, readableLine } from '../terminal/log-line.ts';

const FOLLOW_MS = 200;

const flagsSchema = z.object({
  level: field.keyword(['debug', 'info', 'warn', 'error']),
  follow: z.boolean().optional(),
  json: z.boolean().optional(),
});

export function addLogs(program: Command): void {
  const command = program
    .command('logs')
    .description("read one station's log")
    .argument('<station>', 'its id')
    .argument('[folder]', "a run's folder (default runs/latest)")
    .option('--level <level>', 'leave out lines below debug, info, warn or error', 'debug')
    .option('-f, --follow', 'keep printing new lines')
    .option('--json', 'print the JSON lines as they are')
    .addHelpText('after', examples('faircell logs cbs-03', 'faircell logs cbs-03 runs/latest --level warn'))
    .action(async (station: string, folder: string | undefined) => {
      const { level, follow, json } = checkFlags(flagsSchema, command);
      const id = cleanText(station);
      const path = findLog(id, folder ?? latestRun());
      for await (const line of linesOf(path, follow)) {
        const entry = parseLogLine(line);
        // Where file names ignore case, the stations a and A share a file.
        if (entry?.station !== id || entry.level < LEVELS[level]) continue;
        if (!process.stdout.write(`${json ? line : readableLine(entry)}\n`)) await once(process.stdout, 'drain');
      }
    });
}

function findLog(station: string, folder: string): string {
  const path = logPath(folder, station);
  if (existsSync(path)) return path;
  if (!existsSync(logsFolder(folder))) throw new InputError(`${folder} is not a run's folder: it has no logs`);
  const known = readdirSync(logsFolder(folder)).map((name) => name.replace(/\.log$/, ''));
  throw new InputError(`${folder} has no log of a station "${station}"${suggestion(station, known)}`);
}

async function* linesOf(path: string, follow: boolean | undefined): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let unfinished = '';
  let file = realpathSync(path);
  for (let start = 0; ; await sleep(FOLLOW_MS)) {
    // After a restart, `latest` leads to a new log.
    if (existsSync(path) && realpathSync(path) !== file) [file, start, unfinished] = [realpathSync(path), 0, ''];
    for await (const chunk of createReadStream(file, { start })) {
      start += chunk.length;
      const lines = (unfinished + decoder.decode(chunk, { stream: true })).split('\n');
      unfinished = lines.pop()!;
      yield* lines;
    }
    if (!follow) return;
  }
}
