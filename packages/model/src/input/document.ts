import { InputError } from '../errors.ts';
import { checkLimit } from '../limits.ts';
import { buildValue } from './build.ts';
import { checkValueCount } from './count-values.ts';
import { JsonSyntaxError, parseJson } from './json.ts';
import { lineAndColumn, offsetOf } from './locate.ts';
import { isMapping, type Path, type Reader, spelling, TextError } from './reader.ts';
import { readText } from './text-file.ts';
import { parseYaml } from './yaml.ts';

export type { Path } from './reader.ts';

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
  return textDocument(readText(path), path);
}

export function textDocument(text: string, name: string): Document {
  try {
    if (/^\s*(?:[{[]|\/[/*])/.test(text)) {
      checkValueCount(text, 'jsonValues');
      try {
        return parsed(text, name, (reader) => parseJson(text, reader));
      } catch (error) {
        // YAML's flow style starts like JSON.
        if (!(error instanceof JsonSyntaxError) || /\.json$/i.test(name)) throw error;
      }
    }
    checkLimit('yamlBytes', Buffer.byteLength(text), name, 'write it as JSON');
    return parsed(text, name, (reader) => parseYaml(text, reader));
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    throw new InputError(`${name}:${lineAndColumn(text, error.offset)}: ${error.message}`);
  }
}

/** Whether the document has this key at its top, in any spelling that `check` accepts. */
export function hasKey({ value }: Document, key: string): boolean {
  return isMapping(value) && Object.keys(value).some((given) => spelling(given) === spelling(key));
}

function parsed(text: string, name: string, parse: (reader: Reader) => void): Document {
  const value = buildValue(parse);
  if (value === null) throw new InputError(`${name}: the file is empty`);
  const locate = (path: Path): string => {
    const offset = offsetOf(parse, path);
    return offset === undefined ? name : `${name}:${lineAndColumn(text, offset)}`;
  };
  return { value, locate };
}
