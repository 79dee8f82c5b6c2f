import { readFileSync } from 'node:fs';
import { isNode, LineCounter, parseDocument } from 'yaml';
import { causeOf, InputError } from '../errors.ts';

export type Path = readonly PropertyKey[];

/** Unchecked data, and where it came from. */
export interface Document {
  value: unknown;
  /** The file, with the line and column of the value at `path` where they are known. */
  locate(path: Path): string;
}

/** Data that a program hands over, under a name for error messages. */
export function inlineDocument(value: unknown, name: string): Document {
  return { value, locate: () => name };
}

/** Reads a YAML or JSON file. */
export function readDocument(path: string): Document {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${causeOf(error)}`);
  }
  return textDocument(new TextDecoder().decode(bytes), path);
}

export function textDocument(text: string, name: string): Document {
  const lineCounter = new LineCounter();
  const yaml = parseDocument(text, { schema: 'failsafe', lineCounter, prettyErrors: false });
  const at = (offset: number): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `${name}:${line}:${col}`;
  };
  const [error] = yaml.errors;
  if (error) throw new InputError(`${at(error.pos[0])}: ${error.message}`);
  const locate = (path: Path): string => {
    for (let length = path.length; length > 0; length--) {
      const node = yaml.getIn(path.slice(0, length), true);
      if (isNode(node) && node.range) return at(node.range[0]);
    }
    return name;
  };
  return { value: yaml.toJS(), locate };
}
