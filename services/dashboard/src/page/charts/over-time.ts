import type { TimelineEntry } from '@faircell/model';
import { scaleLinear, scaleUtc } from 'd3-scale';
import { html, nothing, svg, type TemplateResult } from 'lit-html';
import type { Charts, RunningFrame, TimedValue } from '../../views.ts';
import { canvas, type Size } from '../canvas.ts';
import { choice } from '../controls/form.ts';
import { amount, briefly, clock, compact, px, scientific, shortened } from '../format.ts';
import { state, update } from '../state.ts';
import { MARGIN, valueAxis } from './axes.ts';

type Scale = (value: number) => number;

const LEAST_SPAN_MS = 15_000;
const LEAST_EXPONENT = -12;
const CHARACTER_PX = 5.7;
const LINE_PX = 11;
const SPANS: [string, string][] = [
  ['1min', '1 min'],
  ['5min', '5 min'],
  ['', 'Whole run'],
];

/** The time axis with the events marked on it. */
function timeAxis(
  { fromMs, toMs, events }: Charts,
  { width, height }: Size,
  labelled: boolean,
): [Scale, TemplateResult] {
  const x = scaleUtc([fromMs, Math.max(toMs, fromMs + LEAST_SPAN_MS)], [MARGIN.left, width - MARGIN.right]);
  const ticks = x
    .ticks(Math.max(2, width / 90))
    .map((tick) => svg`<text class="tick" x=${px(x(tick))} y=${height - 6}>${clock(Number(tick))}</text>`);
  const bottom = height - MARGIN.bottom;
  const marks = events.map((event, index) => {
    const at = px(x(event.atMs));
    // Of events that come too close to be named apart, the last speaks for all.
    const close = (other: TimelineEntry): boolean => Math.abs(x(other.atMs) - at) <= LINE_PX;
    const last = !events.slice(index + 1).some(close);
    const together = events.slice(0, index + 1).filter(close);
    const text =
      together.length > 1
        ? `${together.length} events`
        : shortened(labelOf(event), Math.floor((bottom - MARGIN.top) / CHARACTER_PX));
    return svg`<g class="event ${event.phase}" transform="translate(${at} ${MARGIN.top})">
      <title>${together.map((each) => `${clock(each.atMs)} ${eventText(each)}`).join('\n')}</title>
      <path d="M0 0V${bottom - MARGIN.top}" /><circle r="3.5" />
      ${labelled && last ? svg`<text transform="translate(-5 6) rotate(-90)">${text}</text>` : nothing}
    </g>`;
  });
  return [x, svg`${ticks}${marks}`];
}

const eventText = ({ phase, description }: TimelineEntry): string =>
  phase === 'end' ? `over: ${description}` : description;

/** There is no room to say which links a fault is on. The tooltip and the map do. */
function labelOf(event: TimelineEntry): string {
  const text = briefly(eventText(event));
  return /loss|delay|duplicate|corrupt|rate-limit/.test(event.kind)
    ? text.replace(/,? (on every|from|to) .*/, '')
    : text;
}

/** A value holds until the next one: a slope would show a change before it happened. */
function steps(points: readonly TimedValue[], x: Scale, y: Scale, toMs: number): string {
  const path = points.map(
    ([timeMs, value], index) => `${index ? 'H' : 'M'}${px(x(timeMs))}${index ? 'V' : ' '}${px(y(value))}`,
  );
  return points.length > 0 ? `${path.join('')}H${px(x(toMs))}` : '';
}

export function errorChart({ charts, tolerance, loadError, elapsedMs }: RunningFrame): TemplateResult {
  const drawing = (size: Size): TemplateResult => {
    const exponents = charts.loadError.map(([, error]) => Math.log10(error)).filter(Number.isFinite);
    const low = Math.max(LEAST_EXPONENT, Math.floor(Math.min(Math.log10(tolerance) - 2, ...exponents)));
    const high = Math.ceil(Math.max(0, ...exponents));
    const height = scaleLinear([low, high], [size.height - MARGIN.bottom, MARGIN.top]).clamp(true);
    const y: Scale = (error) => height(Math.log10(Math.max(error, Number.MIN_VALUE)));
    const ticks = height.ticks(5).filter(Number.isInteger);
    const [x, axis] = timeAxis(charts, size, true);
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
      ${charts.toMs < elapsedMs ? html`<span class="hint">paused at rest</span>` : nothing}
      <div class="legend"><span><i class="swatch tolerated"></i>tolerance</span></div>
      ${choice('Time shown', SPANS, state.span, (span) => update({ span }))}
    </div>
    ${canvas('error-chart', drawing)}
  </section>`;
}

export function rateChart({ charts }: RunningFrame): TemplateResult {
  const { sentPerSecond: sent, droppedPerSecond: dropped } = charts;
  const latest = (points: readonly TimedValue[]): string => amount(Math.round(points.at(-1)?.[1] ?? 0));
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
