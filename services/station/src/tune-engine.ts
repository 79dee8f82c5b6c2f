import { setFlagsFromString } from 'node:v8';

/**
 * One station runs each function a few hundred times. With dozens of such processes on a few cores, optimising the same
 * code in every one, and collecting small heaps in the background, costs more than it saves.
 * Call it once modules are loaded: with other flags V8 rejects the compiled code that Node ships for its own.
 */
export function tuneEngineForOneStation(): void {
  for (const flag of ['--no-opt', '--always-sparkplug', '--no-parallel-scavenge', '--no-incremental-marking'])
    setFlagsFromString(flag);
}
