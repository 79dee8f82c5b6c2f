import { InputError } from '../errors.ts';

export type Path = readonly PropertyKey[];

/** What a parser reports as it reads, in the order of the text. In a mapping, keys and values take turns. */
export interface Reader {
  open(kind: 'list' | 'mapping', offset: number, anchor?: string): void;
  close(): void;
  scalar(text: string | null, offset: number, anchor?: string): void;
  alias(anchor: string, offset: number): void;
}

/** A fault at a place in the text. */
export class TextError extends InputError {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

/** Spellings that differ only in case, spaces, dashes and underscores mean the same keyword or key. */
export function spelling(word: string): string {
  return word.toLowerCase().replace(/[\s_-]/g, '');
}

export function isMapping(input: unknown): input is Record<string, unknown> {
  return typeof input === 'object' && input !== null && !Array.isArray(input) && !(input instanceof Map);
}

/** Sets a key as plain data, even when it is `__proto__`. */
export function setKey(mapping: Record<string, unknown>, key: string, value: unknown): void {
  if (key !== '__proto__') mapping[key] = value;
  else Object.defineProperty(mapping, key, { value, enumerable: true, writable: true, configurable: true });
}
