/** A disc-form scenario, as its file holds it. */
export interface DiscDocument {
  version: 1;
  seed: number;
  window: { width: number; height: number };
  catalog: { files: number; zipf: number } | { popularity: Record<string, number> };
  requests: number;
  stations: object[];
  users?: object[];
}

/** Text that every YAML reader takes for the same text without quotes. */
const PLAIN = /^(?!(?:null|true|false|yes|no|on|off|[yn])$)[a-z][\w-]*$/i;

function quotedText(text: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(/[\x7f-\x9f\u2028\u2029\ufffe\uffff]/g, escaped);
}

function flow(value: unknown): string {
  if (typeof value === 'string') return PLAIN.test(value) ? value : quotedText(value);
  if (Array.isArray(value)) return `[${value.map(flow).join(', ')}]`;
  if (typeof value !== 'object') return String(value);
  const entries = Object.entries(value!).filter(([, content]) => content !== undefined);
  return `{ ${entries.map(([key, content]) => `${key}: ${flow(content)}`).join(', ')} }`;
}

/** One station a line, under a comment on where they came from. */
export function yamlText({ catalog, stations, users, ...settings }: DiscDocument, comments: readonly string[]): string {
  const list = (key: string, items?: object[]): string[] =>
    items ? [`${key}:`, ...items.map((item) => `  - ${flow(item)}`)] : [];
  const catalogLines =
    'popularity' in catalog
      ? [
          'catalog:',
          '  popularity:',
          ...Object.entries(catalog.popularity).map(([file, count]) => `    ${flow(file)}: ${count}`),
        ]
      : [`catalog: ${flow(catalog)}`];
  return [
    ...comments.map((comment) => `# ${comment.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}`),
    ...Object.entries(settings).map(([key, value]) => `${key}: ${flow(value)}`),
    ...catalogLines,
    ...list('stations', stations),
    ...list('users', users),
    '',
  ].join('\n');
}

export function jsonText(document: DiscDocument): string {
  const entries = Object.entries(document)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => {
      const items = Array.isArray(value) && value.map((item) => `    ${JSON.stringify(item)}`);
      return `  "${key}": ${items ? `[\n${items.join(',\n')}\n  ]` : JSON.stringify(value)}`;
    });
  return `{\n${entries.join(',\n')}\n}\n`;
}
