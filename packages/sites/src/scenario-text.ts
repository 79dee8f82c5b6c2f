import { yamlDocument, yamlFlow } from '@faircell/model';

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

/** One station a line, under a comment on where they came from. */
export function yamlText({ catalog, stations, users, ...settings }: DiscDocument, comments: readonly string[]): string {
  const catalogLines =
    'popularity' in catalog
      ? [
          'catalog:',
          '  popularity:',
          ...Object.entries(catalog.popularity).map(([file, count]) => `    ${yamlFlow(file)}: ${count}`),
        ]
      : [`catalog: ${yamlFlow(catalog)}`];
  return [
    ...comments.map((comment) => `# ${comment.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}`),
    yamlDocument(settings),
    ...catalogLines,
    yamlDocument({ stations, users }),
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
