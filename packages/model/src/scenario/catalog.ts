export interface Catalog {
  files?: number;
  zipf?: number;
  popularity?: Map<string, number>;
}

/** Each file's share of the requests. */
export function popularityOf({ files = 0, zipf = 1, popularity }: Catalog): Map<string, number> {
  const weights = popularity
    ? [...popularity]
    : Array.from({ length: files }, (_, index): [string, number] => [`f${index + 1}`, (index + 1) ** -zipf]);
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
  return new Map(weights.map(([file, weight]) => [file, weight / total]));
}
