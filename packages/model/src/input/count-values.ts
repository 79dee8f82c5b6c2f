import { LIMITS, pastLimit } from '../limits.ts';
import { TextError } from './reader.ts';

const MARKS = { jsonValues: /[,:[{]/, yamlValues: /[,[{]|[-:?]\s/ };

/** Refuses a text with too many keys and values before any is built. Each brings about one mark, and those are counted. */
export function checkValueCount(text: string, limit: keyof typeof MARKS, advice = ''): void {
  const { most } = LIMITS[limit];
  if (text.length <= most) return;
  const mark = new RegExp(MARKS[limit], 'g');
  for (let marks = 1; mark.test(text); marks++) {
    if (marks > most) throw new TextError(pastLimit(limit) + advice, mark.lastIndex);
  }
}
