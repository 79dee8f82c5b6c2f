import { scaleLinear } from 'd3-scale';
import { html, nothing, svg, type TemplateResult } from 'lit-html';
import { keyed } from 'lit-html/directives/keyed.js';
import type { Size } from '../canvas.ts';
import { MARGIN, valueAxis } from '../charts/axes.ts';
import { amount, compact, counted, px } from '../format.ts';
import { state } from '../state.ts';
import { type Filling, figureOf, largestBuckets } from './bucket-shapes.ts';

const WIDEST_PX = 90;
/** A bucket needs this much room for its figure. Those that do not fit are summed up in a line of text. */
const NARROWEST_PX = 30;
const LINE_PX = 16;

/** The paper's Bucket-filling figure, for the station's latest round. */
export function bucketsDrawing(filling: Filling, { width, height }: Size): TemplateResult {
  const across = width - MARGIN.left - MARGIN.right;
  const { shown, rest } = largestBuckets(filling, Math.max(1, Math.floor(across / NARROWEST_PX)));
  const { level, buckets } = figureOf({ ...filling, buckets: shown });
  const bottom = height - (rest.length > 0 ? 2 : 1) * LINE_PX;
  const heights = [0, level ?? 0, ...buckets.map(({ brim }) => brim)];
  const y = scaleLinear([Math.min(...heights), Math.max(...heights)], [bottom, MARGIN.top]).nice(8);
  const slot = Math.min(across / buckets.length, WIDEST_PX);
  const left = MARGIN.left + (across - slot * buckets.length) / 2 + slot * 0.12;
  const breadth = px(slot * 0.76);
  const drawn = buckets.map((shape, index) => {
    const { others, demand, amount: taken } = shown[index]!;
    const x = px(left + shape.rank * slot);
    const [floor, water, brim] = [px(y(shape.floor)), px(y(shape.water)), px(y(shape.brim))];
    const label = svg`<text class="tick" transform="translate(${px(x + breadth / 2)} ${bottom + 13})">${brief(taken)}</text>`;
    return svg`<g class="bucket ${shape.distant ? 'distant' : ''}">
      <title>Shared with ${others.join(', ')}: takes ${amount(taken)} of ${amount(demand)}${shape.distant ? '; further from the water than drawn' : ''}</title>
      <rect class="hollow" x=${x} width=${breadth} y=${brim} height=${px(floor - brim)} />
      <rect class="water" x=${x} width=${breadth} y=${water} height=${px(Math.max(floor - water, 0))} />
      <path class="walls" d="M${x} ${brim}V${floor}h${breadth}V${brim}" />
      ${label}
    </g>`;
  });
  const line = svg`<g class="level" transform="translate(0 ${px(y(level ?? 0))})">
    <path d="M${MARGIN.left} 0H${width - MARGIN.right}" />
  </g>`;
  const ticks = y.ticks(4).map((tick): [number, string] => [y(tick), compact(tick)]);
  const figure = html`<svg role="img" aria-label="Buckets in round ${filling.round}">
    ${valueAxis(ticks, width)} ${drawn} ${level === undefined ? nothing : line}
    ${rest.length > 0 ? svg`<text class="tick rest" x=${MARGIN.left + across / 2} y=${height - 3}>${summaryOf(rest)}</text>` : nothing}
  </svg>`;
  // Another station's figure appears at once. Only changes within one station glide.
  return html`${keyed(`${state.focus} ${buckets.length} ${width} ${height}`, figure)}`;
}

/** Short enough to stand under the narrowest bucket. */
const brief = (requests: number): string => compact(requests < 1 ? Number(requests.toPrecision(1)) : requests);

function summaryOf(buckets: Filling['buckets']): string {
  const total = (key: 'amount' | 'demand'): string => amount(buckets.reduce((sum, bucket) => sum + bucket[key], 0));
  return `Not drawn: ${counted(buckets.length, 'smaller bucket')}, of which it takes ${total('amount')} of ${total('demand')}`;
}
