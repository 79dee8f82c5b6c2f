import { yamlDocument, yamlFlow } from '@faircell/model';

/** The demand at one time. */
export interface DemandKeys {
  requests: number;
  users?: object[];
  hotspots?: object[];
}

/** A disc-form scenario, as its file holds it. */
export interface DiscDocument extends DemandKeys {
  version: 1;
  seed: number;
  window: { width: number; height: number };
  catalog: { files: number; zipf: number } | { popularity: Record<string, number> };
  stations: object[];
  frames?: (DemandKeys & { at: string })[];
}

/** One station or user a line, under a comment on where they came from. */
export function yamlText(document: DiscDocument, comments: readonly string[]): string {
  const { catalog, stations, users, hotspots, frames, ...settings } = document;
  const frameLines = frames?.map((frame) => `  - ${yamlDocument(frame).replaceAll('\n', '\n    ')}`);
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
    yamlDocument({ stations, users, hotspots }),
    ...(frameLines ? ['frames:', ...frameLines] : []),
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
