import { type Reader, TextError } from './reader.ts';

const GAP = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;
const LITERAL = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

export class JsonSyntaxError extends TextError {}

/**
 * Reads JSON, with comments and trailing commas. JSON.parse will not do: it turns the id 1.10 into 1.1, rounds
 * long ids and keeps the last of two equal keys in silence.
 */
export function parseJson(text: string, reader: Reader): void {
  let at = 0;

  function fail(expected: string): never {
    const found = at < text.length ? JSON.stringify(text.slice(at, at + 1)) : 'the end of the file';
    throw new JsonSyntaxError(`expected ${expected}, found ${found}`, at);
  }

  function skip(pattern: RegExp): boolean {
    pattern.lastIndex = at;
    const matched = pattern.test(text);
    if (matched) at = pattern.lastIndex;
    return matched;
  }

  function peek(): string | undefined {
    for (;;) {
      const character = text[at];
      if (character === undefined || (character > ' ' && character < '\x7f' && character !== '/')) return character;
      if (!skip(GAP)) return character;
    }
  }

  function readString(): void {
    const start = at++;
    let escaped = false;
    for (; text[at] !== '"'; at++) {
      if (at >= text.length || text[at] === '\n') fail('a closing quote');
      if (text[at] === '\\') [at, escaped] = [at + 1, true];
    }
    at++;
    reader.scalar(escaped ? unescaped(text.slice(start, at), start) : text.slice(start + 1, at - 1), start);
  }

  // The reader refuses deep nesting, which bounds this recursion.
  function readItems(kind: 'list' | 'mapping', end: string): void {
    reader.open(kind, at++);
    while (peek() !== end) {
      if (kind === 'mapping') {
        if (peek() !== '"') fail('a key in double quotes');
        readString();
        if (peek() !== ':') fail('a colon');
        at++;
      }
      readValue();
      if (peek() === ',') at++;
      else if (peek() !== end) fail(`a comma or ${end}`);
    }
    at++;
    reader.close();
  }

  function readValue(): void {
    const character = peek();
    const start = at;
    if (character === '"') readString();
    else if (character === '{') readItems('mapping', '}');
    else if (character === '[') readItems('list', ']');
    else if (skip(LITERAL)) reader.scalar(character === 'n' ? null : text.slice(start, at), start);
    else fail('a value');
  }

  readValue();
  if (peek() !== undefined) fail('the end of the file');
}

function unescaped(literal: string, offset: number): string {
  try {
    return JSON.parse(literal.replaceAll('\t', '\\t'));
  } catch {
    throw new JsonSyntaxError('this text has a bad escape: write a backslash as \\\\', offset);
  }
}
