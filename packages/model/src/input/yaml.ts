import { EVENT_ID, type Event, getScalarValue, parseEvents, SCALAR_STYLE, YAMLException } from 'js-yaml';
import { LIMITS, pastLimit } from '../limits.ts';
import { checkValueCount } from './count-values.ts';
import { type Reader, TextError } from './reader.ts';

const NULL = /^(?:|~|null|Null|NULL)$/;
/** Starts of lines for which the parser's own message does not name the cause. */
const USUAL_SLIPS: [RegExp, string][] = [
  [/^ *\t/, 'tabs cannot indent YAML: use spaces'],
  [/^```/, 'remove the ``` lines around the text'],
];
const IN_CURLY_QUOTES = /^[“”„‘’].*[“”‘’]$/;

/** Reads YAML. Tags are ignored: a file gives data, and can never name a type or code. */
export function parseYaml(text: string, reader: Reader): void {
  let depth = 0;
  let hasContent = false;
  let offset = 0;
  for (const event of eventsOf(text)) {
    if (event.type === EVENT_ID.DOCUMENT) continue;
    if (event.type === EVENT_ID.POP) {
      if (depth === 0) continue;
      depth--;
      reader.close();
      continue;
    }
    const anchor = event.anchorStart < 0 ? undefined : text.slice(event.anchorStart, event.anchorEnd);
    const start = 'start' in event ? event.start : 'valueStart' in event ? event.valueStart : event.anchorStart;
    // An empty value has no place of its own.
    if (start >= 0) offset = start;
    if (depth === 0) {
      if (start < 0) continue;
      if (hasContent) throw new TextError('a second document starts here: the file must hold one', offset);
      hasContent = true;
    }
    if (event.type === EVENT_ID.ALIAS) reader.alias(anchor!, offset);
    else if (event.type === EVENT_ID.SCALAR) {
      const value = start < 0 ? '' : getScalarValue(text, event);
      const isPlain = event.style === SCALAR_STYLE.PLAIN;
      // YAML would keep them as part of a name, which then matches no other.
      if (isPlain && IN_CURLY_QUOTES.test(value)) throw new TextError('curly quotes: write straight ones', offset);
      reader.scalar(isPlain && NULL.test(value) ? null : value, offset, anchor);
    } else {
      depth++;
      reader.open(event.type === EVENT_ID.SEQUENCE ? 'list' : 'mapping', offset, anchor);
    }
  }
}

function eventsOf(text: string): Event[] {
  checkValueCount(text, 'yamlValues', ': write it as JSON');
  try {
    // Text pasted from a web page has no-break spaces. Replacing them keeps every offset.
    return parseEvents(text.replaceAll('\u00a0', ' '), { maxDepth: 2 * LIMITS.nesting.most });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const offset = error.mark?.position ?? 0;
    if (error.reason.includes('maxDepth')) throw new TextError(pastLimit('nesting'), offset);
    const line = text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset + 3);
    throw new TextError(USUAL_SLIPS.find(([slip]) => slip.test(line))?.[1] ?? error.reason, offset);
  }
}
