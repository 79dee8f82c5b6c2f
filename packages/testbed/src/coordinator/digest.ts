import { createHash } from 'node:crypto';

/** The same for equal data, so a restarted coordinator recognises the seeds that stations already have. */
export function digest(value: unknown): string {
  return createHash('sha1').update(JSON.stringify(value)).digest('base64url').slice(0, 12);
}
