import { nextSampleAt, SAMPLE_FIELD, type SampleRows } from '@faircell/wire';

/** Each station's latest sample, but for its amounts, and the totals over all stations. It is plain data. */
export interface LatestSamples {
  /** −1 before a station's first sample. */
  timesMs: number[];
  rounds: number[];
  loads: number[];
  sent: number[];
  bytes: number[];
  highestRound: number;
  totalSent: number;
  totalBytes: number;
}

export function noSamples(stationCount: number): LatestSamples {
  const each = (value: number): number[] => Array.from({ length: stationCount }, () => value);
  const totals = { highestRound: 0, totalSent: 0, totalBytes: 0 };
  return { timesMs: each(-1), rounds: each(0), loads: each(0), sent: each(0), bytes: each(0), ...totals };
}

export function noteSample(latest: LatestSamples, station: number, rows: SampleRows, at: number): void {
  const round = rows[at + SAMPLE_FIELD.round]!;
  const sent = rows[at + SAMPLE_FIELD.sent]!;
  const bytes = rows[at + SAMPLE_FIELD.bytes]!;
  // A count that falls is that of a new process, which has started again from 0.
  const isSameProcess = sent >= latest.sent[station]! && bytes >= latest.bytes[station]!;
  latest.totalSent += isSameProcess ? sent - latest.sent[station]! : sent;
  latest.totalBytes += isSameProcess ? bytes - latest.bytes[station]! : bytes;
  latest.highestRound = Math.max(latest.highestRound, round);
  latest.timesMs[station] = rows[at + SAMPLE_FIELD.timeMs]!;
  latest.rounds[station] = round;
  latest.loads[station] = rows[at + SAMPLE_FIELD.load]!;
  latest.sent[station] = sent;
  latest.bytes[station] = bytes;
}

/** The part of a station's history that is not known yet, and the time before it that the station has forgotten. */
export function newsInHistory(
  latest: LatestSamples,
  station: number,
  history: SampleRows,
): { news: SampleRows; missedMs: number } {
  const knownToMs = latest.timesMs[station]!;
  let at = 0;
  while (at < history.length && history[at + SAMPLE_FIELD.timeMs]! <= knownToMs) at = nextSampleAt(history, at);
  const skipsRounds = at === 0 && history[SAMPLE_FIELD.round]! > latest.rounds[station]! + 1;
  const isSameProcess = history[SAMPLE_FIELD.sent]! >= latest.sent[station]!;
  const missedMs = skipsRounds && isSameProcess ? history[SAMPLE_FIELD.timeMs]! - Math.max(0, knownToMs) : 0;
  return { news: history.slice(at), missedMs };
}
