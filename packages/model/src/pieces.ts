import { yamlDocument, yamlFlow } from './yaml-text.ts';

// A large document is written piece by piece: as one text it can be longer than a string may be.

/** The text of `JSON.stringify`, with each item of a top-level list as a piece of its own. */
export function* jsonPieces(document: object): Generator<string> {
  yield '{';
  for (const [index, [key, value]] of definedEntries(document).entries()) {
    yield `${index > 0 ? ',' : ''}${JSON.stringify(key)}:`;
    if (!Array.isArray(value)) {
      yield JSON.stringify(value);
      continue;
    }
    yield '[';
    for (let at = 0; at < value.length; at++) yield `${at > 0 ? ',' : ''}${JSON.stringify(value[at])}`;
    yield ']';
  }
  yield '}';
}

/** The text of `yamlDocument`, likewise. */
export function* yamlPieces(document: object): Generator<string> {
  for (const [index, [key, value]] of definedEntries(document).entries()) {
    if (index > 0) yield '\n';
    if (!Array.isArray(value) || value.length === 0) {
      yield yamlDocument({ [key]: value });
      continue;
    }
    yield `${key}:`;
    for (const item of value) yield `\n  - ${yamlFlow(item)}`;
  }
}

function definedEntries(document: object): [string, unknown][] {
  return Object.entries(document).filter(([, value]) => value !== undefined);
}
