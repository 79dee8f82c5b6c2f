import { bucketsOf, seededRandom } from '@faircell/model';

/** Lasting changes, one every 20 ms, each of which sets a cached region-file to between half and twice its demand. */
export function demandEvents(scenario, count) {
  const random = seededRandom(1, 'demand events');
  const parts = bucketsOf(scenario).flatMap((bucket) => bucket.parts);
  return Array.from({ length: count }, (_, index) => {
    const { region, file, demand } = parts[Math.floor(random() * parts.length)];
    return { kind: 'demand', region, file, value: demand * 0.5 * 4 ** random(), atMs: 20 * (index + 1) };
  });
}
