import { getHeapStatistics } from 'node:v8';
import { EnvironmentError } from './errors.ts';

const MIB = 2 ** 20;
/** The part of V8's limit that is set aside for new objects, and so holds no scenario. */
const YOUNG_GENERATION_BYTES = 48 * MIB;
/** Closer to its limit than this, one more large list can make V8 end the process. */
const USABLE_SHARE = 0.85;
const ITEMS_BETWEEN_LOOKS = 10_000;

let itemsSinceLook = 0;

/**
 * Counts items that a scenario adds to memory, and now and then looks at the heap. A scenario within every limit can
 * still be too large for a small machine, and that must end in a message, not in a crash.
 */
export function watchHeap(items = 1): void {
  itemsSinceLook += items;
  if (itemsSinceLook < ITEMS_BETWEEN_LOOKS) return;
  itemsSinceLook = 0;
  checkHeap();
}

/** As `--max-old-space-size` sets it. */
export function heapLimitMb(): number {
  return Math.round((getHeapStatistics().heap_size_limit - YOUNG_GENERATION_BYTES) / MIB);
}

export function fitsInHeap(bytes: number): boolean {
  return bytes < USABLE_SHARE * heapLimitMb() * MIB;
}

/** Ends the work with a message if the heap is nearly full. */
export function checkHeap(): void {
  if (fitsInHeap(getHeapStatistics().used_heap_size)) return;
  const limitMb = heapLimitMb();
  throw new EnvironmentError(
    `the scenario does not fit into the ${limitMb} MB of memory that Node allows itself. Use fewer stations, smaller radii, smaller caches or fewer frames, or allow more: set the variable NODE_OPTIONS to --max-old-space-size=${2 * limitMb}`,
  );
}
