import { type LinePanel, lineChart } from './lines.ts';
import { saveDrawing } from './save.ts';

/** A row of figures.csv, with the x that its figure shows. */
export interface PaperValue {
  scenario: string;
  x: number;
  policy: string;
  metric: string;
  mean: number;
  ci95: number | null;
}

/** The paper's three result figures, in every format: making them again would take minutes. */
export async function savePaperCharts(values: readonly PaperValue[], folder: string): Promise<void> {
  const panel = (scenario: string, metric: string, yTitle: string): LinePanel => ({
    yTitle,
    points: values
      .filter((value) => value.scenario === scenario && value.metric === metric)
      .map((value) => ({ ...value, series: value.policy })),
  });
  const save = (name: string, xTitle: string, ...panels: LinePanel[]): Promise<unknown> =>
    saveDrawing(lineChart({ xTitle, seriesTitle: 'policy', panels }), { folder, name, pdf: true });
  const ratio = 'Small stations per large station';
  await save(
    'single-tier-shares',
    'Mean number of stations that cover a user',
    panel('single-tier', 'min', 'Least share of a station (%)'),
    { ...panel('single-tier', 'max', 'Greatest share of a station (%)'), yScale: 'fit' },
  );
  await save('two-tier-large-share', ratio, {
    ...panel('two-tier', 'large', 'Share of all large stations (%)'),
    yScale: 'fit',
  });
  await save(
    'two-tier-small-shares',
    ratio,
    panel('two-tier', 'min', 'Least share of a small station (%)'),
    panel('two-tier', 'max', 'Greatest share of a small station (%)'),
  );
}
