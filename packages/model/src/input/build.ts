import { watchHeap } from '../heap.ts';
import { LIMITS, pastLimit } from '../limits.ts';
import { quoted } from './quantities.ts';
import { isMapping, type Reader, setKey, TextError } from './reader.ts';

interface Frame {
  value: unknown[] | Record<string, unknown>;
  offset: number;
  anchor: string | undefined;
  valuesBefore: number;
  /** The key whose value comes next. */
  key?: string;
  keyCount: number;
  merged?: Record<string, unknown>[];
}

/** The plain data that a parser reports. Every scalar stays text or null, so that `007` keeps its spelling. */
export function buildValue(parse: (reader: Reader) => void): unknown {
  const frames: Frame[] = [];
  const anchors = new Map<string, { value: unknown; size: number }>();
  let root: unknown = null;
  let values = 0;
  let aliasedValues = 0;

  function add(value: unknown, offset: number): void {
    watchHeap();
    const frame = frames.at(-1);
    if (!frame) root = value;
    else if (Array.isArray(frame.value)) frame.value.push(value);
    else if (frame.key === undefined) {
      if (typeof value !== 'string') throw new TextError('a key must be a name', offset);
      if (Object.hasOwn(frame.value, value)) throw new TextError(`duplicate key ${quoted(value)}`, offset);
      // Only a catalog has so many keys, and V8 all but stops at an object with 8 million.
      if (++frame.keyCount > LIMITS.files.most) throw new TextError(pastLimit('files'), offset);
      frame.key = value;
    } else {
      if (frame.key !== '<<') setKey(frame.value, frame.key, value);
      else {
        const sources = [value].flat();
        if (!sources.every(isMapping)) throw new TextError('<< must be given a mapping or a list of them', offset);
        frame.merged = [...(frame.merged ?? []), ...sources];
      }
      frame.key = undefined;
    }
  }

  parse({
    open(kind, offset, anchor) {
      if (frames.length >= LIMITS.nesting.most) throw new TextError(pastLimit('nesting'), offset);
      frames.push({
        value: kind === 'list' ? [] : {},
        offset,
        anchor,
        valuesBefore: values++,
        key: undefined,
        keyCount: 0,
      });
    },
    close() {
      const { value, offset, anchor, valuesBefore, merged } = frames.pop()!;
      if (merged && !Array.isArray(value)) mergeInto(value, merged);
      if (anchor !== undefined) anchors.set(anchor, { value, size: values - valuesBefore });
      add(value, offset);
    },
    scalar(text, offset, anchor) {
      values++;
      if (anchor !== undefined) anchors.set(anchor, { value: text, size: 1 });
      add(text, offset);
    },
    alias(anchor, offset) {
      // An anchor is known only once its value is closed, so a value can never hold itself.
      const target = anchors.get(anchor);
      if (!target) throw new TextError(`the alias *${anchor} has no complete &${anchor} before it`, offset);
      values += target.size;
      aliasedValues += target.size;
      if (aliasedValues > LIMITS.aliasedValues.most) throw new TextError(pastLimit('aliasedValues'), offset);
      add(target.value, offset);
    },
  });
  return root;
}

/** YAML's merge key: a mapping's own keys win, then those of the earlier source. */
function mergeInto(mapping: Record<string, unknown>, sources: Record<string, unknown>[]): void {
  for (const [key, value] of sources.flatMap((source) => Object.entries(source))) {
    if (!Object.hasOwn(mapping, key)) setKey(mapping, key, value);
  }
}
