import type { Experience, Result, ShareOverTime } from '@faircell/model';
import { seconds, table } from './text.ts';

/** Below a millionth, a share is the rounding of the sums that it came from. */
const percent = (share: number): string => (share < 1e-6 ? '0%' : `${Number((share * 100).toPrecision(3))}%`);
const meanAndWorst = ({ mean, worst }: ShareOverTime): string => `${percent(mean)} (${percent(worst)})`;

/** What users experienced under the method, beside the splits that need no messages. */
export function trackingTable({ algorithm, tracking }: Pick<Result, 'algorithm' | 'tracking'>): string | undefined {
  if (!tracking) return undefined;
  const measures = (['misplaced', 'unserved', 'overload'] as const).filter((measure) => tracking[measure]);
  const splits: [string, Experience | undefined][] = [
    [algorithm.split(/[\\/]/).at(-1)!, tracking],
    ['even split', tracking.baselines.even],
    ['closest-available', tracking.baselines['closest-available']],
  ];
  const rows = splits.flatMap(([name, shares]) =>
    shares ? [[name, ...measures.map((measure) => (shares[measure] ? meanAndWorst(shares[measure]) : '-'))]] : [],
  );
  return table([[`traffic over ${seconds(tracking.durationMs)}: mean (worst)`, ...measures], ...rows]);
}
