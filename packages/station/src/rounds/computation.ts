import type { Table } from '@faircell/methods';
import type { Neighbourhood } from '../neighbourhood/neighbourhood.ts';
import { residualOf } from './residual.ts';

/** Stations take turns in a process, so one copy of the amounts serves them all. */
let amountsBefore = new Float64Array(0);

/** Lets the method compute a round on the table. Returns the residual, which counts the round's own movement too. */
export function compute(neighbourhood: Neighbourhood, step: (table: Table) => void, round: number): number {
  const { table } = neighbourhood;
  const { amount, bucketCount, own } = table;
  if (bucketCount === 0) return 0;
  const residual = residualOf(neighbourhood);
  const loadBefore = own.load;
  if (amountsBefore.length < bucketCount) amountsBefore = new Float64Array(2 * bucketCount);
  const before = amountsBefore;
  for (let bucket = 0; bucket < bucketCount; bucket++) before[bucket] = amount[bucket]!;

  table.round = round;
  step(table);
  neighbourhood.measureLoad();

  let moved = 0;
  for (let bucket = 0; bucket < bucketCount; bucket++) moved += Math.abs(amount[bucket]! - before[bucket]!);
  return Math.max(residual, moved / (Math.max(own.load, loadBefore) || 1));
}
