import { InputError } from '../errors.ts';
import { problemAt } from '../input/check.ts';
import type { Document, Path } from '../input/document.ts';

/** A copy of the document with other values at these paths. In a list, `*` stands for every item. */
export function withValues(document: Document, changes: readonly (readonly [Path, unknown])[]): Document {
  const replace = (node: unknown, path: Path, depth: number, value: unknown): unknown => {
    if (depth === path.length) return value;
    const step = String(path[depth]);
    const refuse = (cause: string): InputError => new InputError(problemAt(document, path.slice(0, depth), cause));
    if (Array.isArray(node)) {
      const isChosen = (item: { id?: unknown; name?: unknown } | null): boolean => (item?.id ?? item?.name) === step;
      const named = node.findIndex(isChosen);
      const chosen = named < 0 && /^\d+$/.test(step) ? Number(step) : named;
      if (step !== '*' && !(chosen in node)) throw refuse(`has no item "${step}": give a name, an index from 0, or *`);
      return node.map((item, at) => (step === '*' || at === chosen ? replace(item, path, depth + 1, value) : item));
    }
    if (node !== undefined && (typeof node !== 'object' || node === null))
      throw refuse('must be a mapping of keys to values');
    const child = node && Object.hasOwn(node, step) ? (node as Record<string, unknown>)[step] : undefined;
    return { ...node, [step]: replace(child, path, depth + 1, value) };
  };
  return { ...document, value: changes.reduce((root, [path, value]) => replace(root, path, 0, value), document.value) };
}
