import { InputError } from '../errors.ts';
import { problemAt, suggestion } from '../input/check.ts';
import type { Document, Path } from '../input/document.ts';
import { isMapping, spelling } from '../input/reader.ts';

/**
 * A copy of the document with other values at these paths. In a list, a step is an item's id or name, its index, or
 * `*` for every item.
 */
export function withValues(document: Document, changes: readonly (readonly [Path, unknown])[]): Document {
  const replace = (node: unknown, path: Path, depth: number, value: unknown): unknown => {
    if (depth === path.length) return value;
    const step = String(path[depth]);
    const refusal = (cause: string): InputError => new InputError(problemAt(document, path.slice(0, depth), cause));
    if (Array.isArray(node)) {
      const names = node.map((item) => String(memberOf(item, 'id') ?? memberOf(item, 'name') ?? '').trim());
      const named = step ? names.indexOf(step) : -1;
      const chosen = named < 0 && /^\d+$/.test(step) ? Number(step) : named;
      if (step !== '*' && !(chosen in node))
        throw refusal(`has no item "${step}"${suggestion(step, names) || ': give a name, an index from 0, or *'}`);
      return node.map((item, at) => (step === '*' || at === chosen ? replace(item, path, depth + 1, value) : item));
    }
    const mapping = node ?? {};
    if (!isMapping(mapping)) throw refusal('must be a mapping of keys to values');
    return { ...mapping, [keyIn(mapping, step) ?? step]: replace(memberOf(mapping, step), path, depth + 1, value) };
  };
  return { ...document, value: changes.reduce((root, [path, value]) => replace(root, path, 0, value), document.value) };
}

/** As the file spells it. */
function keyIn(mapping: object, key: string): string | undefined {
  return Object.hasOwn(mapping, key) ? key : Object.keys(mapping).find((given) => spelling(given) === spelling(key));
}

function memberOf(node: unknown, key: string): unknown {
  if (!isMapping(node)) return undefined;
  const given = keyIn(node, key);
  return given === undefined ? undefined : node[given];
}
