import * as vega from 'vega';
import { type Config, compile, type TopLevelSpec } from 'vega-lite';

/** A chart, and the name of its file without `.svg`. */
export interface Chart {
  name: string;
  spec: TopLevelSpec;
}

/** Okabe and Ito's palette, which the colour-blind can tell apart. */
export const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#999999'];
/** Shapes tell series apart in grey print. Seven against eight colours keeps the pairs distinct for long. */
export const SHAPES = ['circle', 'square', 'triangle-up', 'diamond', 'triangle-down', 'cross', 'triangle-right'];

const STYLE: Config = {
  font: 'Helvetica, Arial, sans-serif',
  background: 'white',
  padding: 10,
  aria: false,
  view: { stroke: '#888' },
  axis: { labelFontSize: 12, titleFontSize: 13, titleFontWeight: 'normal', gridColor: '#e6e6e6', titlePadding: 8 },
  legend: { labelFontSize: 12, titleFontSize: 12, titleFontWeight: 'normal', labelLimit: 360, titleLimit: 360 },
  title: { fontSize: 14, subtitleFontSize: 12, subtitlePadding: 4 },
};

/** Without a canvas Vega takes every letter for 0.8 em, which leaves wide gaps. These are near Helvetica's widths. */
function textWidth({ fontSize = 11 }: { fontSize?: number }, text: unknown): number {
  const letterEm = (letter: string): number =>
    /[ijlft.,:;'()/ -]/.test(letter) ? 0.3 : /[A-Zmw%]|[^ -~]/.test(letter) ? 0.85 : 0.57;
  return fontSize * [...String(text ?? '')].reduce((sum, letter) => sum + letterEm(letter), 0);
}
(vega as unknown as { textMetrics: { width: typeof textWidth } }).textMetrics.width = textWidth;

export async function renderSvg(spec: TopLevelSpec): Promise<string> {
  const view = new vega.View(vega.parse(compile(spec, { config: STYLE }).spec), { renderer: 'none' });
  // Vega would log a failure and hand back half a chart.
  Object.assign(view, {
    error: (error: unknown) => {
      throw error;
    },
  });
  try {
    // XML has no way to write most control characters, and users' ids may hold them.
    return (await view.toSVG()).replace(/(?![\t\n\r])[\p{Cc}\uFFFE\uFFFF]/gu, '\uFFFD');
  } finally {
    view.finalize();
  }
}

/** Users' text as a category. Vega keeps categories in plain objects, where `constructor` is already taken. */
export function category(text: string): string {
  return text in Object.prototype ? `${text} ` : text;
}

/** Round ticks for a log axis that shows these values: Vega's own crowd it with a line for every digit. */
export function logAxis(values: readonly number[]): { values: number[]; format: string } {
  const powers = values.map(Math.log10).filter(Number.isFinite);
  const low = Math.floor(powers.reduce((a, b) => Math.min(a, b), powers[0] ?? 0)) - 1;
  const high = Math.ceil(powers.reduce((a, b) => Math.max(a, b), powers[0] ?? 0)) + 1;
  const digits = high - low <= 5 ? [1, 2, 5] : [1];
  const stride = Math.ceil((high - low) / 12);
  const ticks: number[] = [];
  for (let power = Math.floor(low / stride) * stride; power <= high; power += stride) {
    for (const digit of digits) ticks.push(Number(`${digit}e${power}`));
  }
  return { values: ticks, format: low < -4 || high > 9 ? '.0e' : ',~r' };
}
