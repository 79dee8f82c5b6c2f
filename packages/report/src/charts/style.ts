import type { Config } from 'vega-lite';

/** Every chart is saved 3.5 inches wide, a column of a two-column paper. These are 96 to the inch. */
export const COLUMN_PX = 336;
/** What a column leaves for a plot beside its y axis. */
export const PLOT_PX = 282;
/** About 8 points in print. */
export const FONT_PX = 10.5;

export const CONFIG: Config = {
  font: 'Helvetica, Arial, Arimo, Liberation Sans, sans-serif',
  background: 'white',
  padding: 3,
  aria: false,
  view: { stroke: '#888' },
  axis: {
    labelFontSize: FONT_PX,
    titleFontSize: FONT_PX + 0.5,
    titleFontWeight: 'normal',
    gridColor: '#e6e6e6',
    gridWidth: 0.6,
    tickSize: 3,
    titlePadding: 5,
    labelSeparation: 3,
  },
  legend: { labelFontSize: FONT_PX, titleFontSize: FONT_PX, titleFontWeight: 'normal', titleLimit: PLOT_PX },
  title: { fontSize: FONT_PX + 0.5, fontWeight: 'normal', subtitleFontSize: FONT_PX, offset: 3, frame: 'group' },
  text: { fontSize: FONT_PX },
  line: { strokeWidth: 1.3 },
  point: { size: 34, strokeWidth: 1.1, opacity: 1 },
};

/** How a line is told from the others. In grey, its dashes and its marker are enough. */
export interface Pen {
  colour: string;
  dash: number[];
  shape?: string;
  widthPx?: number;
}

/** Okabe and Ito's palette, which the colour-blind can tell apart, with the darker colours first. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#000000', '#cc79a7', '#e69f00', '#56b4e9', '#999999'];
/** Seven shapes and six dashes make 42 different pairs. */
const SHAPES = ['circle', 'square', 'triangle-up', 'diamond', 'triangle-down', 'triangle-right', 'triangle-left'];
const DASHES = [
  [1, 0],
  [5, 2.5],
  [1.3, 2],
  [7, 2, 1.3, 2],
  [10, 3],
  [5, 2, 1.3, 2, 1.3, 2],
];

export function penAt(index: number): Pen {
  const pick = <Choice>(choices: Choice[]): Choice => choices[index % choices.length]!;
  return { colour: pick(COLOURS), dash: pick(DASHES), shape: pick(SHAPES) };
}

/** For what the lines are held against, such as a tolerance or an optimum. */
export const REFERENCE_PEN: Pen = { colour: '#444444', dash: [3, 2] };

/** Channels that give each row the pen whose index is its `pen`. */
export function penChannels(pens: readonly Pen[]) {
  const channel = <Value>(range: Value[]) =>
    ({ field: 'pen', type: 'nominal', scale: { domain: [...pens.keys()], range }, legend: null }) as const;
  return {
    color: channel(pens.map(({ colour }) => colour)),
    strokeDash: channel(pens.map(({ dash }) => dash)),
    shape: channel(pens.map(({ shape = 'circle' }) => shape)),
  };
}

/** Near Helvetica's widths. Without a canvas Vega takes every letter for 0.8 em, which leaves wide gaps. */
export function textWidth(text: string, fontPx = FONT_PX): number {
  const letterEm = (letter: string): number => {
    if (/[ijlftr.,:;'()/ -]/.test(letter)) return 0.3;
    if (/[\u2e80-\uffff]/.test(letter)) return 1;
    return /[A-Zmw%]/.test(letter) ? 0.8 : 0.57;
  };
  return fontPx * [...text].reduce((sum, letter) => sum + letterEm(letter), 0);
}

/** The text in lines that fit the width, broken after a space or a sign outside brackets where there is one. */
export function wrapped(text: string, widthPx: number): string[] {
  const words = text
    .split(/(?<=[\s/.\\])(?![^(]*\))/)
    .flatMap((word) => (textWidth(word) > widthPx ? [...word] : word));
  const lines = [''];
  for (const word of words) {
    if (textWidth(lines.at(-1) + word.trimEnd()) > widthPx) lines.push(word);
    else lines[lines.length - 1] += word;
  }
  return lines.map((line) => asText(line.trim()));
}

/** Users' text for a chart. Vega takes `if` and names such as `constructor` for its own, unless a space follows. */
export function asText(text: string): string {
  return text === 'if' || text in Object.prototype ? `${text} ` : text;
}
