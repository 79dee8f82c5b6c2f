import { InputError } from '@faircell/model';

export const MOST_RUNS = 100_000;

const QUANTITY = String.raw`(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)\s*([%a-zµ]*)`;
const RANGE = new RegExp(String.raw`^${QUANTITY}\s*\.\.\s*${QUANTITY}(?:\s*:\s*${QUANTITY})?$`, 'i');

/** `a,b,c`, where an item may be a range such as `0..90%:10%`, or a YAML list or mapping. */
export function parseValues(text: string): string[] {
  const items = splitOutsideBrackets(text, /,/);
  if (items.includes('')) throw new InputError(`"${text}" has an empty value`);
  const values = items.flatMap((item) => rangeValues(item) ?? item);
  const seen = new Set<string>();
  for (const value of values) {
    if (seen.has(value)) throw new InputError(`${value} is listed twice`);
    seen.add(value);
  }
  return values;
}

/** A count of seeds from 1, or the seeds themselves as a list or a range. */
export function parseSeeds(text: string): number[] {
  if (/^\s*0+\s*$/.test(text)) throw new InputError('must be at least 1');
  const seeds = parseValues(/^\s*\d+\s*$/.test(text) ? `1..${text}` : text);
  const wrong = seeds.find((seed) => !/^\d{1,15}$/.test(seed));
  if (wrong !== undefined) throw new InputError(`"${wrong}" is not a whole number`);
  return [...new Set(seeds.map(Number))];
}

function rangeValues(item: string): string[] | undefined {
  const [, first, firstUnit, last, lastUnit, step = '1', stepUnit = lastUnit] = RANGE.exec(item) ?? [];
  if (first === undefined) return undefined;
  const [from, to, by] = [Number(first), Number(last), Number(step)];
  if (stepUnit !== lastUnit || (firstUnit !== lastUnit && (firstUnit || from !== 0))) {
    throw new InputError(`"${item}" mixes units: write it like 10%..90%:10%`);
  }
  if (!(by > 0 && to >= from)) throw new InputError(`"${item}" must go upward, in steps above zero`);
  const count = Math.floor((to - from) / by + 1e-9) + 1;
  if (!(count <= MOST_RUNS))
    throw new InputError(`"${item}" has more than ${MOST_RUNS.toLocaleString('en-US')} values`);
  if (count === 1 && to > from) throw new InputError(`"${item}" needs a smaller step: write it like 0..0.9:0.1`);
  return Array.from({ length: count }, (_, index) => `${Number((from + index * by).toPrecision(15))}${lastUnit}`);
}

/** Trimmed parts. A separator inside brackets or quotes does not count. */
export function splitOutsideBrackets(text: string, separator: RegExp): string[] {
  const parts = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"[^"]*"|./gs)) {
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
    if (depth === 0 && token.length === 1 && separator.test(token)) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim());
}
