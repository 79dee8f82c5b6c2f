import { METHOD_NAMES, methodNamed } from '@faircell/methods';
import type { MethodChoice } from './views.ts';

/** Each built-in method, in each way of meeting loss that it leaves open. */
export const METHOD_CHOICES = METHOD_NAMES.flatMap((algorithm): MethodChoice[] =>
  methodNamed(algorithm)?.onLoss ? [{ algorithm }] : ['wait', 'proceed'].map((onLoss) => ({ algorithm, onLoss })),
);
