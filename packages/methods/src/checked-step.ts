import { InputError, messageOf } from '@faircell/model';
import type { Algorithm, StartContext, StationView } from './algorithm.ts';

/** A method gave values that no station may send. */
class RuleError extends Error {}

/** The method's round, with any failure turned into an error that names the station and the round. */
export function checkedStep(algorithm: Algorithm, context: StartContext): (station: StationView) => void {
  const { speaksToAll, valuesPerShare } = algorithm;
  let step: ((station: StationView) => void) | undefined;
  return (station) => {
    try {
      step ??= algorithm.start(context);
      const returned: unknown = step(station);
      if (returned instanceof Promise) {
        returned.catch(() => {});
        throw new RuleError('a round must not be asynchronous');
      }
      for (const { amount, demand, shares, say } of station.buckets) {
        if (!Number.isFinite(amount) || amount < 0 || amount > demand * (1 + 1e-9)) throw badAmount(amount, demand);
        if (speaksToAll) {
          checkValues(say!, valuesPerShare);
          for (const share of shares) for (let at = 0; at < valuesPerShare; at++) share.say[at] = say![at]!;
        } else for (const share of shares) checkValues(share.say, valuesPerShare);
      }
    } catch (error) {
      throw new InputError(
        `the algorithm failed at station ${station.id} in round ${station.round}: ${messageOf(error)}${placeOf(error)}`,
      );
    }
  };
}

function checkValues(say: readonly number[], valuesPerShare: number): void {
  if (say.length !== valuesPerShare)
    throw new RuleError(`it says ${say.length} values, but valuesPerShare is ${valuesPerShare}`);
  for (const value of say) if (!Number.isFinite(value)) throw new RuleError(`it says ${value}, not a finite number`);
}

/** Kept out of the round's loop, where V8 would turn every good amount into text ahead of the checks. */
function badAmount(amount: number, demand: number): RuleError {
  if (!Number.isFinite(amount)) return new RuleError(`an amount is ${amount}, not a finite number`);
  return new RuleError(`the amount ${amount} is not within 0 to ${demand}`);
}

/** Where a plug-in threw. */
function placeOf(error: unknown): string {
  const frame =
    error instanceof Error && !(error instanceof RuleError) && /([^/\s(]+:\d+):\d+\)?$/m.exec(error.stack ?? '');
  return frame ? ` (${frame[1]})` : '';
}
