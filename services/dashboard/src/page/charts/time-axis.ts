import type { TimelineEntry } from '@faircell/model';
import { scaleUtc } from 'd3-scale';
import { nothing, svg, type TemplateResult } from 'lit-html';
import type { Charts, TimedValue } from '../../views.ts';
import type { Size } from '../canvas.ts';
import { briefly, clock, px, shortened } from '../format.ts';
import { MARGIN } from './axes.ts';

export type Scale = (value: number) => number;

const LEAST_SPAN_MS = 15_000;
const CHARACTER_PX = 5.7;
const LINE_PX = 11;

/** The time axis with the events marked on it. */
export function timeAxis(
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
      ${labelled && last && together.some(({ phase }) => phase === 'start') ? svg`<text transform="translate(-5 6) rotate(-90)">${text}</text>` : nothing}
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
export function steps(points: readonly TimedValue[], x: Scale, y: Scale, toMs: number): string {
  const path = points.map(
    ([timeMs, value], index) => `${index ? 'H' : 'M'}${px(x(timeMs))}${index ? 'V' : ' '}${px(y(value))}`,
  );
  return points.length > 0 ? `${path.join('')}H${px(x(toMs))}` : '';
}
