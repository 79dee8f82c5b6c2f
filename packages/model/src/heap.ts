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
  const { used_heap_size: used, heap_size_limit: whole } = getHeapStatistics();
  const limit = whole - YOUNG_GENERATION_BYTES;
  if (used < USABLE_SHARE * limit) return;
  const limitMb = Math.round(limit / MIB);
  throw new EnvironmentError(
    `the scenario does not fit into the ${limitMb} MB of memory that Node allows itself. Use fewer stations, smaller radii, smaller caches or fewer frames, or allow more: set the variable NODE_OPTIONS to --max-old-space-size=${2 * limitMb}`,
  );
}
