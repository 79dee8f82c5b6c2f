import type { TrackingRow } from '@faircell/model';
import type { Drawing } from './chart.ts';
import { underLegend } from './legend.ts';
import { PLOT_PX, penAt, penChannels } from './style.ts';
import { OUTAGE_SHADE, type Outage, shading, timeAxis, withOutages } from './time-axis.ts';

const SHARES = [
  ['misplaced', 'misplaced'],
  ['evenMisplaced', 'misplaced by an even split'],
  ['unserved', 'unserved'],
  ['overload', 'overload'],
] as const;

/** The shares of the traffic that were misplaced, unserved or beyond a capacity. Each row holds for its span. */
export function sharesOverTime(tracking: readonly TrackingRow[], outages: readonly Outage[]): Drawing {
  const last = tracking.at(-1)!;
  const endMs = last.timeMs + last.durationMs;
  const shown = SHARES.filter(([key]) => key === 'misplaced' || tracking.some((row) => row[key]));
  const entries = shown.map(([, label], at) => ({ label, pen: { ...penAt(at), shape: undefined } }));
  const { color, strokeDash } = penChannels(entries.map(({ pen }) => pen));
  const values = shown.flatMap(([key], pen) =>
    [...tracking, { ...last, timeMs: endMs }].map((row) => ({ timeMs: row.timeMs, pen, share: 100 * (row[key] ?? 0) })),
  );
  const x = timeAxis(endMs, 7);
  const spec = underLegend(
    '',
    [...entries, ...(outages.length > 0 ? [OUTAGE_SHADE] : [])],
    [
      {
        width: PLOT_PX,
        height: 160,
        layer: [
          shading(outages, x),
          {
            data: { values },
            mark: { type: 'line', interpolate: 'step-after' },
            encoding: {
              x,
              y: { field: 'share', type: 'quantitative', title: 'Share of the traffic (%)', axis: { tickCount: 6 } },
              color,
              strokeDash,
            },
          },
        ],
      },
    ],
  );
  const keys = ['timeMs', 'durationMs', ...shown.map(([key]) => key)] as const;
  return { spec, table: withOutages([[...keys], ...tracking.map((row) => keys.map((key) => row[key]))], outages) };
}
