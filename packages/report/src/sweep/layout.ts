import { parseDurationMs, parseFraction, parseNumber, type SweepCell, type SweepSummary } from '@faircell/model';
import { spansFactor } from '../charts/axes.ts';

const SHARE_FLAGS = new Set(['loss', 'duplicate', 'corrupt']);
const SCENARIO_UNITS = new Map([
  ...['radius', 'x', 'y', 'width', 'height'].map((key) => [key, 'm'] as const),
  ['density', 'per km²'],
]);

/** One of the things that a sweep varies. */
export interface Parameter {
  /** As the command has it. */
  name: string;
  /** For an axis or a legend. */
  title: string;
  labelOf(cell: SweepCell): string;
}

/** The parameters that have several values among these cells, or else the first, if there is one. */
export function varyingParameters({ parameters, titles }: SweepSummary, cells: readonly SweepCell[]): Parameter[] {
  const all = parameters.map((name, at) => {
    const values = new Set(cells.map((cell) => cell.values[at]!));
    // The first release did not note in what its variants differ.
    const title = titles?.[at] ?? (name === 'variant' ? 'settings' : name);
    const isShortened = new Set([...values].map(fileName)).size === values.size;
    const labelOf = (cell: SweepCell): string => (isShortened ? fileName(cell.values[at]!) : cell.values[at]!);
    return { name, title: title.split(', ').map(shortTitle).join(', '), labelOf, varies: values.size > 1 };
  });
  return all.some(({ varies }) => varies) ? all.filter(({ varies }) => varies) : all.slice(0, 1);
}

export function titleOf(parameters: readonly Parameter[]): string {
  return parameters.map(({ title }) => title).join(', ');
}

export function labelOf(parameters: readonly Parameter[], cell: SweepCell): string {
  return parameters.map((parameter) => parameter.labelOf(cell)).join(', ');
}

/** `scenario.stations.*.radius` is just the radius, and `scenario.tiers.small.radius` the small radius. */
function shortTitle(name: string): string {
  return name
    .replace(/^(?:.*\*\.|scenario\.|param\.)/, '')
    .replace(/^(?:tiers|stations)\.([^.]+)\./, '$1 ')
    .replace(/draw\.by$/, 'placement');
}

/** A plug-in's or a file's path without its folders. */
function fileName(value: string): string {
  return value.replace(/\S*[\\/](?=[^\s\\/]+\.(?:[cm]?js|ya?ml|json)\b)/g, '');
}

export interface XAxis {
  xTitle: string;
  xScale?: 'log';
  xOf(cell: SweepCell): number | string;
}

/** Values as users typed them become numbers in one unit where all of them allow it, and else stay categories. */
export function xAxisOf(parameter: Parameter | undefined, cells: readonly SweepCell[]): XAxis {
  if (!parameter) return { xTitle: '', xOf: () => 'all runs' };
  const { name, title, labelOf } = parameter;
  const labels = cells.map(labelOf);
  const isShare = SHARE_FLAGS.has(name) || labels.some((label) => label.endsWith('%'));
  const readings: [string | undefined, (label: string) => number][] = isShare
    ? [['%', (label) => Number((100 * parseFraction(label)).toPrecision(12))]]
    : [
        [SCENARIO_UNITS.get(name.split('.').at(-1)!), parseNumber],
        ['ms', parseDurationMs],
      ];
  for (const [unit, read] of readings) {
    try {
      const xScale = spansFactor(labels.map(read), 100) ? 'log' : undefined;
      return { xTitle: unit ? `${title} (${unit})` : title, xScale, xOf: (cell) => read(labelOf(cell)) };
    } catch {
      // Not in this unit.
    }
  }
  return { xTitle: title, xOf: labelOf };
}
