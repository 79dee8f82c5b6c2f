import { InputError, messageOf } from '@faircell/model';
import type { StartContext } from './algorithm.ts';
import type { Method } from './method.ts';
import type { Table } from './table.ts';

/** A method gave values that no station may send. */
export class RuleError extends Error {}

/** The method's round, with any failure turned into an error that names the station and the round. */
export function checkedStep(method: Method, context: StartContext): (table: Table) => void {
  let step: ((table: Table) => void) | undefined;
  return (table) => {
    try {
      step ??= method.start(context);
      step(table);
      checkNumbers(table);
    } catch (error) {
      throw new InputError(
        `the algorithm failed at station ${table.id} in round ${table.round}: ${messageOf(error)}${placeOf(error)}`,
      );
    }
  };
}

function checkNumbers({ bucketCount, amount, demand, say }: Table): void {
  for (let bucket = 0; bucket < bucketCount; bucket++) {
    const inRange = amount[bucket]! >= 0 && amount[bucket]! <= demand[bucket]! * (1 + 1e-9);
    if (!inRange) throw badAmount(amount[bucket], demand[bucket]!);
  }
  for (let at = 0; at < say.length; at++) if (!Number.isFinite(say[at])) throw badValue(say[at]);
}

// These are kept out of the round's loops, where V8 would turn every good number into text ahead of the checks.

export function badAmount(amount: unknown, demand: number): RuleError {
  if (!Number.isFinite(amount)) return new RuleError(`an amount is ${shown(amount)}, not a finite number`);
  return new RuleError(`the amount ${amount} is not within 0 to ${demand}`);
}

export function badValue(value: unknown): RuleError {
  return new RuleError(`it says ${shown(value)}, not a finite number`);
}

const shown = (value: unknown): string => (typeof value === 'string' ? `the text "${value}"` : String(value));

/** Where a plug-in threw. */
function placeOf(error: unknown): string {
  const frame =
    error instanceof Error && !(error instanceof RuleError) && /([^/\s(]+:\d+):\d+\)?$/m.exec(error.stack ?? '');
  return frame ? ` (${frame[1]})` : '';
}
