import { distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import { InputError } from '../errors.ts';
import { LIMITS, pastLimit } from '../limits.ts';
import type { Document, Path } from './document.ts';
import { isMapping, spelling } from './reader.ts';
import { MANY_FAULTS, tidy } from './tidy.ts';

const MOST_PROBLEMS_SHOWN = 5;
const COUNTED_LISTS = ['stations', 'users', 'frames', 'events'] as const;
const LONGEST_WORD_COMPARED = 200;
/** A catalog can have millions of files, and an error must come quickly. */
const MOST_CANDIDATES = 200_000;

/** The document's value as the schema types it, or an error that names the file, the place and the cause. */
export function check<Schema extends z.ZodType>(schema: Schema, document: Document): z.output<Schema> {
  checkLengths(document);
  const parsed = schema.safeParse(tidy(schema, document.value));
  if (parsed.success) return parsed.data;
  // A misspelt key also leaves the right one missing, so it is the better thing to say first.
  const isStray = (issue: z.core.$ZodIssue): number => Number(issue.code === 'unrecognized_keys');
  const issues = parsed.error.issues.toSorted((a, b) => isStray(b) - isStray(a));
  const lines = issues
    .slice(0, MOST_PROBLEMS_SHOWN)
    .map((issue) =>
      problemAt(
        document,
        issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]!] : issue.path,
        issue.message,
      ),
    );
  if (issues.length > lines.length)
    lines.push(`and ${issues.length > MANY_FAULTS ? 'many' : issues.length - lines.length} more`);
  throw new InputError(lines.join('\n'));
}

/** A top-level list that has a limit is counted before its items are checked. */
function checkLengths(document: Document): void {
  for (const [key, items] of isMapping(document.value) ? Object.entries(document.value) : []) {
    const limit = COUNTED_LISTS.find((name) => name === spelling(key));
    if (limit && Array.isArray(items) && items.length > LIMITS[limit].most) {
      throw new InputError(problemAt(document, [key], pastLimit(limit)));
    }
  }
}

/** `file:line:column: stations[2].id: cause`. */
export function problemAt(document: Document, path: Path, cause: string): string {
  const place = path.map((step, index) =>
    typeof step === 'number' ? `[${step}]` : `${index ? '.' : ''}${String(step)}`,
  );
  return [document.locate(path), place.join(''), cause].filter(Boolean).join(': ');
}

/** `; did you mean "x"?` for the nearest candidate, or nothing when none is near. */
export function suggestion(word: string, candidates: Iterable<string>): string {
  if (word.length > LONGEST_WORD_COMPARED) return '';
  let best: string | undefined;
  let bestDistance = Math.max(2, word.length / 3) + 1;
  let compared = 0;
  for (const candidate of candidates) {
    if (++compared > MOST_CANDIDATES) break;
    const apart = distance(word.toLowerCase(), candidate.toLowerCase());
    if (apart < bestDistance && apart < word.length) [best, bestDistance] = [candidate, apart];
  }
  return best === undefined ? '' : `; did you mean "${best}"?`;
}
