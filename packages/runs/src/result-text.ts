import type { Result } from '@faircell/model';

/** JSON with a line for each station, link and route. It comes in pieces, since a country's is too long for one string. */
export function* resultPieces(result: Result): Generator<string> {
  const entries = Object.entries(result).filter(([, value]) => value !== undefined);
  for (const [index, [key, value]] of entries.entries()) {
    yield `${index === 0 ? '{' : ','}\n  "${key}": `;
    if (!Array.isArray(value) || value.length === 0) {
      yield JSON.stringify(value);
      continue;
    }
    for (const [at, item] of value.entries()) yield `${at === 0 ? '[' : ','}\n    ${JSON.stringify(item)}`;
    yield '\n  ]';
  }
  yield '\n}';
}
