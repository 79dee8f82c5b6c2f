// YAML with one list item a line. A general writer would put each number of a large network on a line of its own.

export function yamlDocument(document: object): string {
  return [...yamlPieces(document)].join('');
}

/** Line by line, for a document that may be longer than a string can be. */
export function* yamlPieces(document: object): Generator<string> {
  for (const [index, [key, value]] of definedEntries(document).entries()) {
    yield `${index > 0 ? '\n' : ''}${key}:`;
    if (Array.isArray(value) && value.length > 0) for (const item of value) yield `\n  - ${yamlFlow(item)}`;
    else yield ` ${yamlFlow(value)}`;
  }
}

/** A value on one line. */
export function yamlFlow(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(yamlFlow).join(', ')}]`;
  if (typeof value !== 'object' || value === null)
    return typeof value === 'string' ? text(value, 'value') : String(value);
  const members = definedEntries(value).map(([key, member]) => `${text(key, 'key')}: ${yamlFlow(member)}`);
  return `{ ${members.join(', ')} }`;
}

/** Bare only where no YAML reader takes it for anything but text. */
function text(value: string, role: 'key' | 'value'): string {
  const isKeyword =
    /^(true|false|null|yes|no|on|off|e\d+)$/i.test(value) || (role === 'value' && /^[yn]$/i.test(value));
  if (/^[A-Za-z][\w-]*$/.test(value) && !isKeyword) return value;
  return JSON.stringify(value).replace(
    /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function definedEntries(mapping: object): [string, unknown][] {
  return Object.entries(mapping).filter(([, value]) => value !== undefined);
}
