// From a station's table into its updates, and from a neighbour's update into the table.

import type { Standing } from '@faircell/methods';
import { consecutiveRows, ROW_HEAD_LENGTH, STANDING_LENGTH, type Update } from '@faircell/wire';
import type { Neighbourhood } from './neighbourhood.ts';
import { evenAmount } from './new-table.ts';
import { ABSENT, type Overlap, type Writable } from './overlap.ts';

/** The numbers of a round for all neighbours at once, or undefined if the method tells each one something else. */
export function numbersForAll({ table, places, shape }: Neighbourhood): number[] | undefined {
  if (!shape.speaksToAll) return undefined;
  const { valuesPerShare } = shape;
  const { demand, amount, say } = table;
  const numbers = numbersWithStanding(table.own, places.length * (ROW_HEAD_LENGTH + valuesPerShare));
  let at = STANDING_LENGTH;
  for (let bucket = 0; bucket < places.length; bucket++) {
    const place = places[bucket]!;
    const held = place !== ABSENT;
    numbers[at++] = held ? demand[place]! : 0;
    numbers[at++] = held ? amount[place]! : 0;
    for (let value = 0; value < valuesPerShare; value++)
      numbers[at++] = held ? say[place * valuesPerShare + value]! : 0;
  }
  return numbers;
}

/** The update of the round just computed. `common` is what `numbersForAll` gave. */
export function updateFor(
  neighbourhood: Neighbourhood,
  overlap: Overlap,
  round: number,
  calm: number,
  common: number[] | undefined,
): Update {
  const rowLength = ROW_HEAD_LENGTH + neighbourhood.shape.valuesPerShare;
  const numbers = common ?? numbersFor(neighbourhood, overlap, true);
  const rows = common ? overlap.buckets : consecutiveRows(overlap.buckets.length);
  return { round, calm, spoken: true, numbers, rowLength, rows };
}

/** The first update on a link. It has the amounts, but the method has not yet spoken to this neighbour. */
export function openingFor(neighbourhood: Neighbourhood, overlap: Overlap, round: number): Update {
  const rowLength = ROW_HEAD_LENGTH + neighbourhood.shape.valuesPerShare;
  const numbers = numbersFor(neighbourhood, overlap, false);
  return { round, calm: 0, spoken: false, numbers, rowLength, rows: consecutiveRows(overlap.buckets.length) };
}

function numbersFor({ table, places, shape }: Neighbourhood, { buckets, shares }: Overlap, spoken: boolean): number[] {
  const { valuesPerShare } = shape;
  const { demand, amount, say } = table;
  const numbers = numbersWithStanding(table.own, buckets.length * (ROW_HEAD_LENGTH + valuesPerShare));
  let at = STANDING_LENGTH;
  for (let common = 0; common < buckets.length; common++) {
    const place = places[buckets[common]!]!;
    const held = place !== ABSENT;
    numbers[at++] = held ? demand[place]! : 0;
    numbers[at++] = held ? amount[place]! : 0;
    const said = shares[common]! * valuesPerShare;
    for (let value = 0; value < valuesPerShare; value++) numbers[at++] = held && spoken ? say[said + value]! : 0;
  }
  return numbers;
}

function numbersWithStanding(own: Standing, lengthOfRows: number): number[] {
  const numbers = new Array<number>(STANDING_LENGTH + lengthOfRows);
  numbers[0] = own.load;
  numbers[1] = own.marginal;
  numbers[2] = own.loadPerLevel;
  numbers[3] = own.evenLoad;
  numbers[4] = own.evenMarginal;
  numbers[5] = own.evenElasticity;
  return numbers;
}

/** Whether an update has the size that this station expects of that neighbour. */
export function fits({ shape }: Neighbourhood, overlap: Overlap, update: Update | undefined): boolean {
  if (!update) return true;
  return update.rows.length === overlap.buckets.length && update.rowLength === ROW_HEAD_LENGTH + shape.valuesPerShare;
}

/** Takes a live neighbour's update into the table. Without one, its last values stay and it is no longer fresh. */
export function absorb({ table, places, shape }: Neighbourhood, overlap: Overlap, update: Update | undefined): void {
  const neighbour = overlap.neighbour!;
  neighbour.fresh = update !== undefined;
  if (!update) return;
  const { numbers, rows, rowLength, spoken } = update;
  readStanding(numbers, neighbour, table.own);

  const { buckets, shares } = overlap;
  const { valuesPerShare } = shape;
  const { demand, theirAmount, hasSpoken, heard } = table;
  for (let common = 0; common < shares.length; common++) {
    const share = shares[common]!;
    if (share === ABSENT) continue;
    const place = places[buckets[common]!]!;
    const row = STANDING_LENGTH + rows[common]! * rowLength;
    const theirDemand = numbers[row]!;
    const amount = numbers[row + 1]!;
    // Holders differ on a bucket's demand for a moment whenever it moves, and then go by their parts of it.
    if (theirDemand === demand[place]) theirAmount[share] = amount;
    else if (theirDemand > 0) theirAmount[share] = Math.min(Math.max(amount / theirDemand, 0), 1) * demand[place]!;
    else theirAmount[share] = evenAmount(table, place);
    hasSpoken[share] = spoken && theirDemand > 0 ? 1 : 0;
    for (let value = 0; value < valuesPerShare; value++)
      heard[share * valuesPerShare + value] = numbers[row + ROW_HEAD_LENGTH + value]!;
  }
}

/** A neighbour with no demand at all has no standing that a method could divide by, so this station's stands in. */
function readStanding(numbers: ArrayLike<number>, neighbour: Writable<Standing>, own: Standing): void {
  if (numbers[3]! > 0 && numbers[5]! > 0) {
    neighbour.load = numbers[0]!;
    neighbour.marginal = numbers[1]!;
    neighbour.loadPerLevel = numbers[2]!;
    neighbour.evenLoad = numbers[3]!;
    neighbour.evenMarginal = numbers[4]!;
    neighbour.evenElasticity = numbers[5]!;
  } else Object.assign(neighbour, own);
}
