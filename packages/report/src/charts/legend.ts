import type { TopLevelSpec } from 'vega-lite';
import type { Layer, Panel } from './chart.ts';
import { FONT_PX, type Pen, PLOT_PX, textWidth, wrapped } from './style.ts';

/** A line, a marker by itself, or a shaded patch. */
export type LegendEntry = { label: string } & ({ pen: Pen } | { marker: string; colour: string } | { fill: string });

const SAMPLE_PX = 26;
const LABEL_AT_PX = SAMPLE_PX + 4;
const GAP_PX = 12;
const LINE_PX = FONT_PX + 2.5;
const MOST_ENTRIES = 42;

/** The panels one below the other, under one legend. Vega's own legends show either dashes or markers, never both. */
export function underLegend(title: string, entries: readonly LegendEntry[], panels: readonly Panel[]): TopLevelSpec {
  const legend = entries.length > 0 ? [legendPanel(title, entries)] : [];
  return { spacing: 7, vconcat: [...legend, ...panels] };
}

function legendPanel(title: string, entries: readonly LegendEntry[]): Panel {
  const layer: Layer[] = [];
  let [x, y] = [0, 0];
  const write = (text: string, indentPx: number, fontWeight: 'normal' | 'bold' = 'normal'): void => {
    const lines = wrapped(text, PLOT_PX - indentPx);
    const mark = { type: 'text', align: 'left', baseline: 'middle', lineHeight: LINE_PX, fontWeight } as const;
    layer.push({ mark: { ...mark, text: lines }, encoding: at(x + indentPx, y + LINE_PX / 2) });
    y += (lines.length - 1) * LINE_PX;
    x = lines.length > 1 ? PLOT_PX : x + indentPx + textWidth(text) + GAP_PX;
  };
  const newLine = (): void => {
    [x, y] = [0, x > 0 ? y + LINE_PX : y];
  };

  if (title) write(title, 0, 'bold');
  newLine();
  for (const entry of entries.slice(0, MOST_ENTRIES)) {
    if (x + LABEL_AT_PX + textWidth(entry.label) > PLOT_PX) newLine();
    layer.push(...sample(entry, x, y + LINE_PX / 2));
    write(entry.label, LABEL_AT_PX);
  }
  newLine();
  if (entries.length > MOST_ENTRIES) write(`and ${entries.length - MOST_ENTRIES} more`, 0);
  newLine();
  return { width: 1, height: y, view: { stroke: null }, data: { values: [{}] }, layer };
}

function sample(entry: LegendEntry, x: number, y: number): Layer[] {
  const marker = (shape: string, color: string): Layer => ({
    mark: { type: 'point', shape, color },
    encoding: at(x + SAMPLE_PX / 2, y),
  });
  const stroke = (color: string, strokeWidth: number, strokeDash?: number[]): Layer => ({
    mark: { type: 'rule', color, strokeWidth, strokeDash },
    encoding: { ...at(x, y), x2: { value: x + SAMPLE_PX } },
  });
  if ('marker' in entry) return [marker(entry.marker, entry.colour)];
  if ('fill' in entry) return [stroke(entry.fill, FONT_PX - 1)];
  const { colour, dash, shape, widthPx = 1.3 } = entry.pen;
  return [stroke(colour, widthPx, dash), ...(shape ? [marker(shape, colour)] : [])];
}

function at(x: number, y: number): Record<'x' | 'y', { value: number }> {
  return { x: { value: x }, y: { value: y } };
}
