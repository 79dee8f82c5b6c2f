import { EnvironmentError, fitsInHeap } from '@faircell/model';
import type { Experiment } from '@faircell/runs';
import { availableBytes, roomInProcess } from './available.ts';
import { formatBytes } from './bytes.ts';
import { HeapTooSmallError, heapLimitMbFor, isHeapCapped } from './heap.ts';
import { coordinatorHeapBytes, stationsHeapBytes } from './need.ts';
import { type NetworkSize, sizeOf } from './network-size.ts';

/** What one more process or thread takes before it does anything, beside the pages that all of them share. */
const PROCESS_BYTES = 25_000_000;
/** A heap grows by half between two collections of its garbage. */
const GARBAGE_FACTOR = 1.5;

const OVERRIDE = 'If more is free than the system reports, say how much with --memory';

// In these checks, `memoryBytes` stands in for the free memory that the system reports.

/** Refuses a simulation that would not fit into this process. */
export function checkSimulationFits(experiment: Experiment, memoryBytes?: number): void {
  const size = sizeOf(experiment);
  const { heapBytes } = roomForSimulations(size, memoryBytes);
  if (!fitsInHeap(heapBytes)) throw new HeapTooSmallError(describeSize(size), heapBytes);
}

/** How many of the `wanted` simulations fit side by side as threads, and the heap limit for each. One must. */
export function simulationsThatFit(
  experiment: Experiment,
  wanted: number,
  memoryBytes?: number,
): { count: number; heapMb: number } {
  const size = sizeOf(experiment);
  const { count, heapBytes } = roomForSimulations(size, memoryBytes);
  checkCap(size, heapBytes);
  return { count: Math.min(wanted, count), heapMb: heapLimitMbFor(heapBytes) };
}

/** Refuses a run whose processes would not fit. It gives the heap limits of those that need more than Node's own. */
export function checkProcessesFit(
  experiment: Experiment,
  stationsPerProcess: number,
  memoryBytes = availableBytes(),
): { coordinatorHeapMb?: number; stationsHeapMb?: number } {
  const size = sizeOf(experiment);
  const processes = Math.ceil(size.stations / stationsPerProcess);
  const [stationsBytes, coordinatorBytes] = [stationsHeapBytes(size), coordinatorHeapBytes(size)];
  // Beside the stations' processes there are the coordinator and the NATS server.
  const leastBytes = 2 * PROCESS_BYTES + GARBAGE_FACTOR * (stationsBytes + coordinatorBytes);
  const mostProcesses = Math.floor((memoryBytes - leastBytes) / PROCESS_BYTES);
  if (mostProcesses < 1) throw tooLarge(size, leastBytes + PROCESS_BYTES, memoryBytes);
  if (processes > mostProcesses) {
    const advised = Math.ceil(size.stations / Math.max(1, Math.floor(mostProcesses / 4)));
    throw new EnvironmentError(
      `${processes} processes are past the limit of ${mostProcesses} for the ${formatBytes(memoryBytes)} of free memory: use --stations-per-process ${advised}, or faircell simulate. ${OVERRIDE}`,
    );
  }
  const raisedLimitMb = (heapBytes: number): number | undefined => {
    checkCap(size, heapBytes);
    return fitsInHeap(heapBytes) ? undefined : heapLimitMbFor(heapBytes);
  };
  return {
    coordinatorHeapMb: raisedLimitMb(coordinatorBytes),
    stationsHeapMb: raisedLimitMb(stationsBytes / processes),
  };
}

function roomForSimulations(
  size: NetworkSize,
  freeBytes = Math.min(availableBytes(), roomInProcess()),
): { count: number; heapBytes: number } {
  const heapBytes = stationsHeapBytes(size) + coordinatorHeapBytes(size);
  const neededBytes = PROCESS_BYTES + GARBAGE_FACTOR * heapBytes;
  if (neededBytes > freeBytes) throw tooLarge(size, neededBytes, freeBytes);
  return { count: Math.floor(freeBytes / neededBytes), heapBytes };
}

function checkCap(size: NetworkSize, heapBytes: number): void {
  if (isHeapCapped() && !fitsInHeap(heapBytes)) throw new HeapTooSmallError(describeSize(size), heapBytes);
}

function describeSize({ stations, links, buckets, frames }: NetworkSize): string {
  const count = (amount: number): string => amount.toLocaleString('en-US');
  const moving = frames > 1 ? ` in ${count(frames)} frames` : '';
  return `${count(stations)} stations with ${count(links)} links and ${count(buckets)} buckets${moving}`;
}

function tooLarge(size: NetworkSize, neededBytes: number, freeBytes: number): EnvironmentError {
  const smaller = size.frames > 1 ? 'Smaller radii, fewer stations or fewer frames' : 'Smaller radii or fewer stations';
  return new EnvironmentError(
    `${describeSize(size)} need about ${formatBytes(neededBytes)} of memory, and only ${formatBytes(freeBytes)} is free. ${smaller} need less. ${OVERRIDE}`,
  );
}
