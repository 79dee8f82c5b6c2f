/** A station's state from one moment on: after each round, and whenever its neighbours change it without one. */
export interface Sample {
  round: number;
  timeMs: number;
  load: number;
  /** The messages and bytes that its process has sent for it so far. */
  sent: number;
  bytes: number;
  topologyRevision: number;
  /** The y of each bucket of that topology. */
  amounts: ArrayLike<number>;
}

/** Samples in one flat list of numbers, since a large run makes millions of them. */
export type SampleRows = number[];

const FIELDS_BEFORE_AMOUNTS = 7;

/** Where each field is within a row, for readers that cannot afford an object for each sample. */
export const SAMPLE_FIELD = {
  round: 0,
  timeMs: 1,
  load: 2,
  sent: 3,
  bytes: 4,
  topologyRevision: 5,
  amounts: FIELDS_BEFORE_AMOUNTS,
} as const;

export function appendSample(rows: SampleRows, sample: Sample): void {
  const { round, timeMs, load, sent, bytes, topologyRevision, amounts } = sample;
  rows.push(round, timeMs, load, sent, bytes, topologyRevision, amounts.length);
  for (let bucket = 0; bucket < amounts.length; bucket++) rows.push(amounts[bucket]!);
}

/** Where the row after the one at `at` starts. */
export function nextSampleAt(rows: SampleRows, at: number): number {
  return at + FIELDS_BEFORE_AMOUNTS + rows[at + FIELDS_BEFORE_AMOUNTS - 1]!;
}

export function sampleAt(rows: SampleRows, at: number): Sample {
  return {
    round: rows[at + SAMPLE_FIELD.round]!,
    timeMs: rows[at + SAMPLE_FIELD.timeMs]!,
    load: rows[at + SAMPLE_FIELD.load]!,
    sent: rows[at + SAMPLE_FIELD.sent]!,
    bytes: rows[at + SAMPLE_FIELD.bytes]!,
    topologyRevision: rows[at + SAMPLE_FIELD.topologyRevision]!,
    amounts: rows.slice(at + FIELDS_BEFORE_AMOUNTS, nextSampleAt(rows, at)),
  };
}

/** Whether these numbers are whole rows. */
export function areSampleRows(rows: SampleRows): boolean {
  let at = 0;
  while (at < rows.length) {
    const next = nextSampleAt(rows, at);
    if (!Number.isInteger(next) || next < at + FIELDS_BEFORE_AMOUNTS) return false;
    at = next;
  }
  return at === rows.length;
}
