import { checkLimit, InputError, messageOf } from '@faircell/model';
import { SaxesParser } from 'saxes';

/** Tags come without their namespace. */
export interface XmlReader {
  open?(tag: string, attributes: Record<string, string>): void;
  /** `text` is what stands between the last opening tag and this closing one. */
  close?(tag: string, text: string): void;
}

/**
 * Reads XML, and pauses after each chunk so that the caller can hand on what it has. The parser expands no entities
 * but XML's own five, and opens nothing. The message for broken XML starts with `damaged`.
 */
export async function* stepThroughXml(
  name: string,
  chunks: AsyncIterable<string>,
  reader: XmlReader,
  damaged: string,
): AsyncGenerator<void> {
  const parser = new SaxesParser();
  let [text, depth, sizeSinceTag] = ['', 0, 0];
  const local = (tag: string): string => tag.slice(tag.indexOf(':') + 1);
  parser.on('doctype', (doctype) => {
    if (doctype.includes('<!ENTITY')) throw new InputError(`${name}: declares XML entities, which are not read`);
  });
  parser.on('opentag', (tag) => {
    checkLimit('nesting', ++depth, name);
    [text, sizeSinceTag] = ['', 0];
    reader.open?.(local(tag.name), tag.attributes);
  });
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('closetag', (tag) => {
    depth--;
    reader.close?.(local(tag.name), text);
  });
  parser.on('error', (error) => {
    throw new InputError(`${damaged}${messageOf(error)}`);
  });
  for await (const chunk of chunks) {
    sizeSinceTag += chunk.length;
    parser.write(chunk);
    checkLimit('rowBytes', sizeSinceTag, name);
    yield;
  }
  parser.close();
}
