import { EnvironmentError, fitsInHeap } from '@faircell/model';
import type { Experiment } from '@faircell/runs';
import { availableBytes, roomInProcess } from './available.ts';
import { formatBytes } from './bytes.ts';
import { HeapTooSmallError, heapLimitMbFor, isHeapCapped } from './heap.ts';
import { type Need, needOf } from './need.ts';
import type { NetworkSize } from './network-size.ts';

/** What one more process or thread takes before it does anything, beside the pages that all of them share. */
const PROCESS_BYTES = 25_000_000;
/** How far a heap grows past what it keeps: if its garbage is collected eagerly, and if it is left to V8. */
const HEAP_GROWTH = { eager: 1.2, usual: 2 };

const OVERRIDE = 'If more is free than the system reports, say how much with --memory';

// In these checks, `memoryBytes` stands in for the free memory that the system reports.

/** Refuses a simulation that would not fit into this process. It gives the bytes that the heap will keep. */
export function checkSimulationFits(experiment: Experiment, memoryBytes?: number): number {
  const need = needOf(experiment);
  // The scenario is part of the need, and this heap holds it already.
  checkOneFits(need, memoryBytes ?? freeHere() + process.memoryUsage().heapTotal);
  if (!fitsInHeap(heapOf(need))) throw new HeapTooSmallError(describeSize(need.size), heapOf(need));
  return heapOf(need);
}

/** How many of the `wanted` simulations fit side by side as threads, and the heap limit for each. One must. */
export function simulationsThatFit(
  experiment: Experiment,
  wanted: number,
  memoryBytes = freeHere(),
): { count: number; heapMb: number } {
  const need = needOf(experiment);
  checkOneFits(need, memoryBytes);
  checkCap(need.size, heapOf(need));
  const count = Math.floor(memoryBytes / simulationBytes(need, HEAP_GROWTH.usual));
  return { count: Math.max(1, Math.min(wanted, count)), heapMb: heapLimitMbFor(heapOf(need)) };
}

/** Refuses a run whose processes would not fit. It gives the heap limits of those that need more than Node's own. */
export function checkProcessesFit(
  experiment: Experiment,
  stationsPerProcess: number,
  memoryBytes = availableBytes(),
): { coordinatorHeapMb?: number; stationsHeapMb?: number } {
  const need = needOf(experiment);
  const { size } = need;
  const processes = Math.ceil(size.stations / stationsPerProcess);
  // Beside the stations' processes there are the coordinator's and the NATS server's.
  const leastBytes = 2 * PROCESS_BYTES + HEAP_GROWTH.usual * heapOf(need) + need.arrays + need.schedules;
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
    coordinatorHeapMb: raisedLimitMb(need.coordinatorHeap),
    stationsHeapMb: raisedLimitMb((need.stationsHeap + need.schedules) / processes),
  };
}

function freeHere(): number {
  return Math.min(availableBytes(), roomInProcess());
}

function heapOf({ stationsHeap, coordinatorHeap }: Need): number {
  return stationsHeap + coordinatorHeap;
}

function simulationBytes(need: Need, heapGrowth: number): number {
  return PROCESS_BYTES + heapGrowth * heapOf(need) + need.arrays;
}

function checkOneFits(need: Need, freeBytes: number): void {
  const neededBytes = simulationBytes(need, HEAP_GROWTH.eager);
  if (neededBytes > freeBytes) throw tooLarge(need.size, neededBytes, freeBytes);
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
  const [needed, free] = [formatBytes(neededBytes), formatBytes(freeBytes)];
  return new EnvironmentError(
    `${describeSize(size)} need about ${needed} of memory, and ${free === needed ? 'a little less' : `only ${free}`} is free. ${smaller} need less. ${OVERRIDE}`,
  );
}
