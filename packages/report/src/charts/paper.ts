import { type LinePanel, lineChart } from './lines.ts';
import type { Chart } from './render.ts';

/** A row of figures.csv, with the x that its figure shows. */
export interface PaperValue {
  scenario: string;
  x: number;
  policy: string;
  metric: string;
  mean: number;
  ci95: number | null;
}

/** The paper's three result figures. */
export function paperCharts(values: readonly PaperValue[], runs: number): Chart[] {
  const panel = (scenario: string, metric: string, yTitle: string): LinePanel => ({
    yTitle,
    points: values
      .filter((value) => value.scenario === scenario && value.metric === metric)
      .map((value) => ({ ...value, series: value.policy })),
  });
  const footnote = `Shares of cache-related traffic. Means of ${runs.toLocaleString('en-US')} runs, with 95% intervals.`;
  const chart = (name: string, xTitle: string, ...panels: LinePanel[]): Chart => ({
    name,
    spec: lineChart({ xTitle, seriesTitle: '', panels, footnote }),
  });
  const ratio = 'Small stations per large station';
  return [
    chart(
      'single-tier-shares',
      'Mean number of stations that cover a user',
      panel('single-tier', 'min', 'Least share of a station (%)'),
      { ...panel('single-tier', 'max', 'Greatest share of a station (%)'), yScale: 'fit' },
    ),
    chart('two-tier-large-share', ratio, {
      ...panel('two-tier', 'large', 'Share of all large stations (%)'),
      yScale: 'fit',
    }),
    chart(
      'two-tier-small-shares',
      ratio,
      panel('two-tier', 'min', 'Least share of a small station (%)'),
      panel('two-tier', 'max', 'Greatest share of a small station (%)'),
    ),
  ];
}
