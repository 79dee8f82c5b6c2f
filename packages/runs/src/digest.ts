import { createHash } from 'node:crypto';

/** The same for equal data, in any process, and safe in a file name. */
export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}
