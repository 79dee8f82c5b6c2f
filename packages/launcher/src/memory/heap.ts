import { EnvironmentError, heapLimitMb } from '@faircell/model';
import { formatBytes } from './bytes.ts';

const MIB = 2 ** 20;

/** Whether the user has set the heap's limit. We raise only a limit that Node chose by itself. */
export function isHeapCapped(): boolean {
  return /--max[-_]old[-_]space[-_]size/.test(`${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`);
}

/** A limit with room to spare for a heap that holds this much, as `--max-old-space-size` takes it. */
export function heapLimitMbFor(heapBytes: number): number {
  return Math.max(Math.ceil((2 * heapBytes) / MIB), heapLimitMb());
}

/** The machine has the memory for a run, but JavaScript's heap may not take that much of it. */
export class HeapTooSmallError extends EnvironmentError {
  readonly neededMb: number;

  constructor(subject: string, heapBytes: number) {
    const neededMb = heapLimitMbFor(heapBytes);
    const limit = formatBytes(heapLimitMb() * MIB);
    super(
      `${subject} need about ${formatBytes(heapBytes)} of heap and some room to spare, but Node's limit is ${limit}. Raise it: set the variable NODE_OPTIONS to --max-old-space-size=${neededMb}`,
    );
    this.neededMb = neededMb;
  }
}
