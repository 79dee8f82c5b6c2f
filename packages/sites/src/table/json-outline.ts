import { checkLimit } from '@faircell/model';
import { type ParsedTokenInfo, TokenType } from '@streamparser/json';

/** What is known of a JSON text's shape so far, without its records. */
export interface Outline {
  /** The lists of objects that stand in no other list, by the keys that lead to each, joined with dots. */
  lists: Map<string, { keys: string[]; isClosed: boolean }>;
  /** The plain values that stand in no list, named in the same way. */
  values: Map<string, unknown>;
  /** How many top-level values have begun. */
  roots: number;
  depth: number;
  see(token: ParsedTokenInfo): void;
}

/** A wrapper has a few keys. With more, it is no wrapper, and remembering them would fill the memory. */
const MOST_KEYS = 1000;

export function newOutline(name: string): Outline {
  const keys: string[] = [];
  /** The depth inside the outermost open list, or 0. */
  let listDepth = 0;
  let previous: TokenType | undefined;

  function open(isList: boolean): void {
    if (outline.depth === 0) outline.roots++;
    const startsRecords = !isList && outline.depth === listDepth && previous === TokenType.LEFT_BRACKET;
    if (startsRecords && outline.lists.size < MOST_KEYS) {
      outline.lists.set(keys.join('.'), { keys: [...keys], isClosed: false });
    }
    checkLimit('nesting', ++outline.depth, name);
    if (listDepth > 0) return;
    if (isList) listDepth = outline.depth;
    else keys.push('');
  }

  function close(): void {
    if (listDepth === 0) keys.pop();
    if (listDepth === outline.depth--) {
      listDepth = 0;
      const list = outline.lists.get(keys.join('.'));
      if (list) list.isClosed = true;
    }
  }

  function see({ token, value }: ParsedTokenInfo): void {
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) open(token === TokenType.LEFT_BRACKET);
    else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) close();
    else if (listDepth === 0 && token !== TokenType.COLON && token !== TokenType.COMMA) {
      if (previous !== TokenType.COLON) keys[keys.length - 1] = String(value);
      else if (outline.values.size < MOST_KEYS) outline.values.set(keys.join('.'), value);
    }
    previous = token;
  }

  const outline: Outline = { lists: new Map(), values: new Map(), roots: 0, depth: 0, see };
  return outline;
}
