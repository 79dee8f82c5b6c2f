import { scaleLinear } from 'd3-scale';
import { html, svg, type TemplateResult } from 'lit-html';
import type { RunningFrame, TimedValue } from '../../views.ts';
import { canvas, type Size } from '../canvas.ts';
import { compact, px, scientific } from '../format.ts';
import { MARGIN, valueAxis } from './axes.ts';
import { type Scale, steps, timeAxis } from './time-axis.ts';

const LEAST_EXPONENT = -12;

export function errorChart({ charts, tolerance, loadError }: RunningFrame): TemplateResult {
  const drawing = (size: Size): TemplateResult => {
    const exponents = charts.loadError.map(([, error]) => Math.log10(error)).filter(Number.isFinite);
    const low = Math.max(LEAST_EXPONENT, Math.floor(Math.min(Math.log10(tolerance) - 2, ...exponents)));
    const high = Math.ceil(Math.max(0, ...exponents));
    const height = scaleLinear([low, high], [size.height - MARGIN.bottom, MARGIN.top]).clamp(true);
    const y: Scale = (error) => height(Math.log10(Math.max(error, Number.MIN_VALUE)));
    const ticks = height.ticks(5).filter(Number.isInteger);
    const [x, axis] = timeAxis(charts, size, false);
    return html`<svg role="img" aria-label="Load error over time, now ${scientific(loadError)}">
      <rect class="tolerated" x=${MARGIN.left} y=${y(tolerance)} width=${size.width - MARGIN.left - MARGIN.right} height=${y(0) - y(tolerance)} />
      ${valueAxis(
        ticks.map((exponent) => [height(exponent), exponent === 0 ? '1' : `1e${exponent}`]),
        size.width,
      )}
      ${axis}
      <path class="series" d=${steps(charts.loadError, x, y, charts.toMs)} />
    </svg>`;
  };
  return html`<section class="card">
    <div class="title">
      <h2>Load error</h2>
      <div class="legend"><span><i class="swatch tolerated"></i>tolerance</span></div>
    </div>
    ${canvas('error-chart', drawing)}
  </section>`;
}

export function rateChart({ charts }: RunningFrame): TemplateResult {
  const { sentPerSecond: sent, droppedPerSecond: dropped } = charts;
  const latest = (points: readonly TimedValue[]): string => compact(Math.round(points.at(-1)?.[1] ?? 0));
  const drawing = (size: Size): TemplateResult => {
    const highest = Math.max(10, ...sent.map(([, rate]) => rate));
    const y = scaleLinear([0, highest], [size.height - MARGIN.bottom, MARGIN.top]).nice(4);
    const [x, axis] = timeAxis(charts, size, false);
    const series = (name: string, points: readonly TimedValue[]): unknown => {
      const line = points
        .map(([timeMs, rate], index) => `${index ? 'L' : 'M'}${px(x(timeMs))} ${px(y(rate))}`)
        .join('');
      const area = line && `${line}V${y(0)}H${px(x(points[0]![0]))}`;
      return svg`<path class="area ${name}" d=${area} /><path class="series ${name}" d=${line} />`;
    };
    return html`<svg role="img" aria-label="Messages sent and dropped per second">
      ${valueAxis(
        y.ticks(4).map((rate) => [y(rate), compact(rate)]),
        size.width,
      )}
      ${series('sent', sent)} ${series('dropped', dropped)} ${axis}
    </svg>`;
  };
  return html`<section class="card">
    <div class="title">
      <h2>Messages/s</h2>
      <div class="legend">
        <span><i class="swatch sent"></i>${latest(sent)} sent</span>
        <span><i class="swatch dropped"></i>${latest(dropped)} dropped</span>
      </div>
    </div>
    ${canvas('rate-chart', drawing)}
  </section>`;
}
