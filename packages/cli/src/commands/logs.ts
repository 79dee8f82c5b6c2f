import { once } from 'node:events';
import { createReadStream, existsSync, realpathSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { unknownName, withJoiners } from '@faircell/faults';
import { cleanText, field, InputError } from '@faircell/model';
import { isRunFolder, loadExperiment, logPath, resolveLatest } from '@faircell/runs';
import type { Command } from 'commander';
import { z } from 'zod';
import { checkFlags, examples } from '../flags.ts';
import { folderToRead, latestRun } from '../latest-run.ts';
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
    .action(async (station: string, given: string | undefined) => {
      const { level, follow, json } = checkFlags(flagsSchema, command);
      const id = cleanText(station);
      checkLog(id, folderToRead(given, `faircell logs ${id}`));
      const locate = (): string => logPath(given === undefined ? latestRun() : resolveLatest(given), id);
      for await (const line of linesOf(locate, follow)) {
        const entry = parseLogLine(line);
        // Where file names ignore case, the stations a and A share a file.
        if (entry?.station !== id || entry.level < LEVELS[level]) continue;
        if (!process.stdout.write(`${json ? line : readableLine(entry)}\n`)) await once(process.stdout, 'drain');
      }
    });
}

function checkLog(station: string, folder: string): void {
  if (existsSync(logPath(folder, station))) return;
  if (!isRunFolder(folder))
    throw new InputError(existsSync(folder) ? `${folder} is not a run's folder` : `there is no folder ${folder}`);
  // The names of the logs will not do: an id that is no plain file name is changed in them.
  const { scenario, events, settings } = loadExperiment(folder);
  const ids = withJoiners(scenario, events).stations.map(({ id }) => id);
  if (!ids.includes(station)) throw new InputError(`${folder}: ${unknownName('station', station, ids)}`);
  throw new InputError(`${folder}: "${station}" has logged nothing at the run's --log-level, ${settings.logLevel}`);
}

async function* linesOf(locate: () => string, follow: boolean | undefined): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let unfinished = '';
  let file = realpathSync(locate());
  for (let start = 0; ; await sleep(FOLLOW_MS)) {
    // After a restart, `latest` leads to a new log.
    const path = locate();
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
