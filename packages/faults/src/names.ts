import { quoted, suggestion } from '@faircell/model';

const MOST_NAMES_LISTED = 8;

/** Why a name is refused: `unknown station "cbs-3"; did you mean "cbs-03"?`, or with some that exist if none is near. */
export function unknownName(what: string, name: string, known: Iterable<string>): string {
  const names = [...new Set(known)];
  const more = names.length > MOST_NAMES_LISTED ? ` and ${names.length - MOST_NAMES_LISTED} more` : '';
  const listed = names.length === 0 ? '' : `; choose from ${names.slice(0, MOST_NAMES_LISTED).join(', ')}${more}`;
  return `unknown ${what} ${quoted(name)}${suggestion(name, names) || listed}`;
}
