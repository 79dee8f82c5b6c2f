import { setFlagsFromString } from 'node:v8';

/**
 * One station runs each function a few hundred times. With dozens of such processes on a few cores, optimising the same
 * code in every one, and waking helper threads to collect small heaps, costs more than it saves.
 */
const FOR_SPEED = ['--no-opt', '--always-sparkplug', '--no-parallel-scavenge'];
/** Left alone, V8 lets garbage pile up to several times a station's own 10 MB, for as long as half an hour. */
const FOR_MEMORY = ['--semi-space-growth-factor=1', '--heap-growing-percent=30'];

/** Call it once modules are loaded: with other flags V8 rejects the compiled code that Node ships for its own. */
export function tuneEngineForOneStation(): void {
  for (const flag of [...FOR_SPEED, ...FOR_MEMORY]) setFlagsFromString(flag);
}
