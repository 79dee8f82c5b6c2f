import type { ImportOptions } from '../options.ts';
import type { Warn } from '../table/table.ts';
import { counted } from '../words.ts';
import { formatSpan, HOUR_MS } from './moment.ts';
import type { Reading, TimeColumn } from './reading.ts';
import type { FilledStep } from './timeline.ts';

const CHANGING_MONTHS = [3, 4, 9, 10, 11];

/**
 * The steps, with those that no row falls into as steps without demand, unless they are to be skipped. Of a run of
 * them, the first and the last are enough.
 */
export function withEmptySteps(
  filled: readonly FilledStep[],
  reading: Reading,
  { place, stepMs }: TimeColumn,
  choice: ImportOptions['emptySteps'],
  warn: Warn,
): readonly FilledStep[] {
  const distances = filled.slice(1).map(({ step }, index) => step - filled[index]!.step);
  const empty = distances.reduce((sum, distance) => sum + distance - 1, 0);
  if (empty === 0 || choice === 'skip') return filled;
  if (choice === undefined) {
    const firstEmpty = reading.labelOf(filled[distances.findIndex((distance) => distance > 1)]!.step + 1);
    const rhythm = distances.length > 1 ? distances.reduce(greatestCommonDivisor) : 1;
    const hint = rhythm > 1 ? `. The rows come every ${formatSpan(rhythm * stepMs)}: see --step` : '';
    warn(
      `${place}: no row falls into ${counted(empty, 'step')}, first at ${firstEmpty}, so demand is zero there. ` +
        `If the data is only missing, give --empty-steps skip${hint}`,
    );
  }
  return filled.flatMap((each, index) => {
    const distance = distances[index] ?? 1;
    const ends = distance > 1 ? new Set([each.step + 1, each.step + distance - 1]) : [];
    return [each, ...[...ends].map((step) => ({ step, weights: new Map(), rows: 0 }))];
  });
}

/** Where times name no zone, a change of the clocks leaves one hour of a Sunday night empty, or counts it twice. */
export function warnOfClockChanges(
  filled: readonly FilledStep[],
  reading: Reading,
  { place, stepMs }: TimeColumn,
  warn: Warn,
): void {
  if (!reading.isWallClock?.() || stepMs > HOUR_MS) return;
  const rowsByHour = new Map<number, number>();
  for (const { step, rows } of filled) {
    const hour = Math.floor((step * stepMs) / HOUR_MS);
    rowsByHour.set(hour, (rowsByHour.get(hour) ?? 0) + rows);
  }
  const oddHours: string[] = [];
  for (const [previous, before] of rowsByHour) {
    const start = new Date((previous + 1) * HOUR_MS);
    const [rows = 0, after] = [rowsByHour.get(previous + 1), rowsByHour.get(previous + 2)];
    const isSundayNight = start.getUTCDay() === 0 && start.getUTCHours() <= 3;
    if (!after || !isSundayNight || !CHANGING_MONTHS.includes(start.getUTCMonth() + 1)) continue;
    if (rows > 0 && rows < 1.5 * Math.max(before, after)) continue;
    const hour = reading.labelOf(start.getTime() / stepMs);
    oddHours.push(`the hour from ${hour} is ${rows > 0 ? 'counted twice' : 'missing'}`);
  }
  if (oddHours.length === 0) return;
  const more = oddHours.length > 1 ? ` (and ${counted(oddHours.length - 1, 'other hour')} may be, too)` : '';
  warn(
    `${place}: ${oddHours[0]} if daylight saving changed the clocks then${more}: write the times with their offsets, such as +01:00`,
  );
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
