// Bundled as dist/watch-process.js. A real run's processes load it first, with a file to write to in its URL.
import { appendFileSync } from 'node:fs';
import { watchReads } from './watch-reads.ts';

const log = new URL(import.meta.url).searchParams.get('log')!;

// Written at once, because an event may kill the process at any moment.
watchReads((source) => appendFileSync(log, `${JSON.stringify(source)}\n`));
