import { availableParallelism } from 'node:os';
import { field } from '@faircell/model';

/** Shared by the commands that make many runs. */
export const studyFlagsShape = {
  workers: field.count.refine((workers) => workers <= 256, 'must be at most 256').default(availableParallelism()),
  out: field.text.refine(Boolean, 'must not be empty').optional(),
};

export const WORKERS_FLAG = [
  '--workers <count>',
  'threads; the numbers do not depend on it (default: one per core)',
] as const;
