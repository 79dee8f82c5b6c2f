import { freemem } from 'node:os';
import { EnvironmentError } from '@faircell/model';

/** What one more station process takes, measured, beside the pages that all of them share. */
const PROCESS_BYTES = 25_000_000;

/** Refuses a run whose processes would not fit, before the system starts killing them. */
export function checkCapacity(processes: number, stations: number): void {
  const availableBytes = process.availableMemory?.() ?? freemem();
  const most = Math.floor(availableBytes / PROCESS_BYTES);
  // macOS counts its file cache as used, so its figure says little.
  if (processes <= (process.platform === 'darwin' ? Math.max(most, 200) : most)) return;
  const advice = `use --stations-per-process ${Math.ceil(stations / Math.max(1, most / 4))}, or faircell simulate`;
  throw new EnvironmentError(
    `${processes} processes are past the limit of ${most} for the ${Math.round(availableBytes / 1e6)} MB of free memory: ${advice}`,
  );
}
