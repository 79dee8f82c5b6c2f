import { getHeapStatistics } from 'node:v8';
import { EnvironmentError } from '@faircell/model';
import { formatBytes } from './bytes.ts';

const MIB = 2 ** 20;
/** Closer to its limit than this, V8 spends its time collecting garbage, and then gives up. */
const USABLE_SHARE = 0.8;

/** Whether the user has set the heap's limit. We raise only a limit that Node chose by itself. */
export function isHeapCapped(): boolean {
  return /--max[-_]old[-_]space[-_]size/.test(`${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`);
}

export function fitsInHeap(heapBytes: number): boolean {
  return heapBytes <= USABLE_SHARE * getHeapStatistics().heap_size_limit;
}

/** A limit with room to spare for a heap that holds this much, as `--max-old-space-size` takes it. */
export function heapLimitMbFor(heapBytes: number): number {
  return Math.ceil(Math.max(2 * heapBytes, getHeapStatistics().heap_size_limit) / MIB);
}

/** The machine has the memory for a run, but JavaScript's heap may not take that much of it. */
export class HeapTooSmallError extends EnvironmentError {
  readonly neededMb: number;

  constructor(subject: string, heapBytes: number) {
    const neededMb = heapLimitMbFor(heapBytes);
    const limit = formatBytes(getHeapStatistics().heap_size_limit);
    super(
      `${subject} need about ${formatBytes(heapBytes)} of heap, which is too much for Node's limit of ${limit}. Raise it: set the variable NODE_OPTIONS to --max-old-space-size=${neededMb}`,
    );
    this.neededMb = neededMb;
  }
}
