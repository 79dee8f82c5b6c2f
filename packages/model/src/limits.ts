import { InputError } from './errors.ts';

interface Limit {
  most: number;
  /** What is counted, as it reads after the number. */
  of: string;
}

/** Every limit on input, far above real use. docs/limits.md lists the same figures, and a test holds the two together. */
export const LIMITS = {
  jsonBytes: { most: 200_000_000, of: 'bytes in a JSON file' },
  yamlBytes: { most: 32_000_000, of: 'bytes in a YAML file' },
  jsonValues: { most: 25_000_000, of: 'keys and values in a JSON file' },
  yamlValues: { most: 6_000_000, of: 'keys and values in a YAML file' },
  nesting: { most: 64, of: 'levels of nesting' },
  aliasedValues: { most: 2_000_000, of: 'values repeated through YAML aliases' },
  tableBytes: { most: 16_000_000_000, of: 'bytes in a list to import, unzipped' },
  unzipRatio: { most: 500, of: 'unzipped bytes for each zipped byte' },
  rowBytes: { most: 1_000_000, of: 'bytes in one row of a list to import' },
  workbookBytes: { most: 1_000_000_000, of: 'bytes in a GeoPackage, or in one part of an xlsx file, unzipped' },
  workbookTexts: { most: 5_000_000, of: 'different texts in an xlsx file' },
  stations: { most: 100_000, of: 'stations' },
  users: { most: 300_000, of: 'user positions' },
  files: { most: 5_000_000, of: 'files in a catalog' },
  regionFiles: { most: 10_000_000, of: 'region-files' },
  frames: { most: 10_000, of: 'frames' },
  frameValues: { most: 50_000_000, of: 'values in all frames' },
  samples: { most: 1_000_000_000, of: 'samples' },
  events: { most: 10_000, of: 'events' },
  occurrences: { most: 100_000, of: 'occurrences of events' },
} as const satisfies Record<string, Limit>;

export type LimitName = keyof typeof LIMITS;

/** Why something past this limit is refused. */
export function pastLimit(name: LimitName): string {
  return `past the limit of ${LIMITS[name].most.toLocaleString('en-US')} ${LIMITS[name].of}`;
}

/** Refuses an amount past a limit. Call it before the work or the memory is spent. */
export function checkLimit(name: LimitName, amount: number, place: string, advice?: string): void {
  if (amount <= LIMITS[name].most) return;
  throw new InputError(`${place}: ${pastLimit(name)}${advice ? `: ${advice}` : ''}`);
}
