import { join } from 'node:path';
import { safeName } from '@faircell/model';

export function logsFolder(folder: string): string {
  return join(folder, 'logs');
}

export function logPath(folder: string, station: string): string {
  return join(logsFolder(folder), `${safeName(station)}.log`);
}
