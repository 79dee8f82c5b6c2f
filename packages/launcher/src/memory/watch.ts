import { checkHeap, EnvironmentError } from '@faircell/model';
import { availableBytes } from './available.ts';
import { formatBytes } from './bytes.ts';

const LOOK_EVERY_MS = 250;
/** With less free memory than this share of what the process holds, its next steps may get it killed. */
const LEAST_FREE_SHARE = 0.05;

/**
 * Gives a check to call during a simulation. No estimate can know what a plug-in keeps, or how many messages a long
 * delay holds. If the user has said how much memory there is, the system's figure is not consulted.
 */
export function memoryWatch(memoryBytes: number | undefined): () => void {
  let lookedAtMs = performance.now();
  return () => {
    if (performance.now() - lookedAtMs < LOOK_EVERY_MS) return;
    lookedAtMs = performance.now();
    checkHeap();
    const usedBytes = process.memoryUsage.rss();
    if (memoryBytes !== undefined || availableBytes() > LEAST_FREE_SHARE * usedBytes) return;
    throw new EnvironmentError(
      `the simulation has grown to ${formatBytes(usedBytes)}, and the memory is running out. Smaller radii, fewer stations or shorter delays need less. If more is free than the system reports, say how much with --memory`,
    );
  };
}
