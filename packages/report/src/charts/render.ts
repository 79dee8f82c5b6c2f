import * as vega from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import { COLUMN_PX, CONFIG, textWidth } from './style.ts';

(vega as unknown as { textMetrics: { width(item: { fontSize?: number }, text: unknown): number } }).textMetrics.width =
  ({ fontSize }, text) => textWidth(String(text ?? ''), fontSize);

export interface Svg {
  text: string;
  heightPx: number;
}

/** The picture at exactly a column's width: centred if it is narrower, and scaled down if it is wider. */
export async function renderSvg(spec: TopLevelSpec): Promise<Svg> {
  const drawn = await drawnByVega(spec);
  const [size, width, height] = / width="([\d.]+)" height="([\d.]+)" viewBox="[^"]*"/.exec(drawn)!;
  const shownWidth = Math.max(Number(width), COLUMN_PX);
  const heightPx = Number(((Number(height) * COLUMN_PX) / shownWidth).toFixed(2));
  const viewBox = [(Number(width) - shownWidth) / 2, 0, shownWidth, height].join(' ');
  const text = drawn
    .replace(size, ` width="${COLUMN_PX}" height="${heightPx}" viewBox="${viewBox}"`)
    // XML has no way to write most control characters, and users' ids may hold them.
    .replace(/(?![\t\n\r])[\p{Cc}\uFFFE\uFFFF]/gu, '\uFFFD');
  return { text, heightPx };
}

async function drawnByVega(spec: TopLevelSpec): Promise<string> {
  const view = new vega.View(vega.parse(compile(spec, { config: CONFIG }).spec), { renderer: 'none' });
  // Vega would log a failure and hand back half a chart.
  Object.assign(view, {
    error: (error: unknown) => {
      throw error;
    },
  });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}
