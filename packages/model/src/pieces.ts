/**
 * The text of `JSON.stringify`, with each item of a top-level list as a piece of its own. As one text, a large document
 * can be longer than a string may be.
 */
export function* jsonPieces(document: object): Generator<string> {
  const entries = Object.entries(document).filter(([, value]) => value !== undefined);
  yield '{';
  for (const [index, [key, value]] of entries.entries()) {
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
