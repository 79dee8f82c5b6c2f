import type { z } from 'zod';
import { watchHeap } from '../heap.ts';
import { isMapping, setKey, spelling } from './reader.ts';
import { plainSchemaOf } from './stand-ins.ts';

type Schema = z.core.$ZodType;

/** What the schemas for one place in a document expect to find under it. */
interface Guide {
  fields: Map<string, Field>;
  fieldsBySpelling: Map<string, Field>;
  /** For a list. */
  item?: Guide;
  itemSchemas: Schema[];
  /** For a mapping whose keys are users' ids, and so are never respelt. */
  entry?: Guide;
}

interface Field {
  key: string;
  optional: boolean;
  guide: Guide;
}

export const MANY_FAULTS = 100;
const LONG_LIST = 20_000;
const PROBE_STEP = 97;

const guides = new WeakMap<Schema, Guide>();

/**
 * The value as it would be had it been typed with care: fixed keys are spelt as the schema spells them, and a key
 * with no value is an empty list or mapping where one is required, and otherwise left out. The input is not changed.
 */
export function tidy(schema: Schema, value: unknown): unknown {
  if (!guides.has(schema)) guides.set(schema, guideTo([schema]));
  return follow(guides.get(schema)!, value);
}

function follow(guide: Guide, value: unknown): unknown {
  watchHeap();
  const { item, entry, fields, fieldsBySpelling } = guide;
  if (Array.isArray(value)) {
    const items = item && value.length > LONG_LIST ? cutAfterManyFaults(guide, value) : value;
    return item && !isLeaf(item) ? items.map((each) => follow(item, each)) : items;
  }
  if (!isMapping(value) || (fields.size === 0 && (!entry || isLeaf(entry)))) return value;
  const tidied: Record<string, unknown> = {};
  for (const [given, content] of Object.entries(value)) {
    const field = fields.get(given) ?? (entry ? undefined : fieldsBySpelling.get(spelling(given)));
    // Of two spellings of one key, one stays as it is, for the schema to refuse.
    const isTaken =
      field && field.key !== given && (Object.hasOwn(value, field.key) || Object.hasOwn(tidied, field.key));
    if (!field || isTaken) setKey(tidied, given, entry ? follow(entry, content) : content);
    else if (content !== null) tidied[field.key] = follow(field.guide, content);
    else if (!field.optional && field.guide.item) tidied[field.key] = [];
    else if (!field.optional && field.guide.entry) tidied[field.key] = {};
  }
  return tidied;
}

/** The schema would keep an issue for each of a million bad items. The start of such a list fails as surely. */
function cutAfterManyFaults({ item, itemSchemas }: Guide, items: unknown[]): unknown[] {
  let faults = 0;
  for (let index = 0; index < items.length; index += PROBE_STEP) {
    const probe = follow(item!, items[index]);
    if (!itemSchemas.some((schema) => (schema as z.ZodType).safeParse(probe).success)) faults++;
    if (faults > MANY_FAULTS) return items.slice(0, index + 1);
  }
  return items;
}

function isLeaf({ fields, item, entry }: Guide): boolean {
  return fields.size === 0 && !item && !entry;
}

function guideTo(schemas: readonly Schema[]): Guide {
  const shapes = new Map<string, Schema[]>();
  const items: Schema[] = [];
  const entries: Schema[] = [];
  const collect = (schema: Schema): void => {
    const { def } = ((plainSchemaOf.get(schema) ?? schema) as z.core.$ZodTypes)._zod;
    if (def.type === 'object') {
      for (const [key, field] of Object.entries(def.shape)) shapes.set(key, [...(shapes.get(key) ?? []), field]);
    } else if (def.type === 'array') items.push(def.element);
    else if (def.type === 'map' || def.type === 'record') entries.push(def.valueType);
    else if (def.type === 'union') def.options.forEach(collect);
    else if (def.type === 'pipe') collect(def.in._zod.def.type === 'transform' ? def.out : def.in);
    else if ('innerType' in def) collect(def.innerType);
  };
  schemas.forEach(collect);
  const fields = [...shapes].map(([key, options]) => ({
    key,
    optional: options.every((option) => (option as z.ZodType).safeParse(undefined).success),
    guide: guideTo(options),
  }));
  return {
    fields: new Map(fields.map((field) => [field.key, field])),
    fieldsBySpelling: new Map(fields.map((field) => [spelling(field.key), field])),
    itemSchemas: items,
    item: items.length > 0 ? guideTo(items) : undefined,
    entry: entries.length > 0 ? guideTo(entries) : undefined,
  };
}
