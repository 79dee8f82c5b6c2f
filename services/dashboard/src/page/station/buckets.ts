import { scaleLinear } from 'd3-scale';
import { html, nothing, svg, type TemplateResult } from 'lit-html';
import { keyed } from 'lit-html/directives/keyed.js';
import type { Size } from '../canvas.ts';
import { MARGIN, valueAxis } from '../charts/axes.ts';
import { amount, compact, px } from '../format.ts';
import { state } from '../state.ts';
import { type Filling, figureOf } from './bucket-shapes.ts';

const WIDEST_PX = 90;
const LEAST_LABELLED_PX = 30;

/** The paper's Bucket-filling figure, for the station's latest round. */
export function bucketsDrawing(filling: Filling, { width, height }: Size): TemplateResult {
  const { level, buckets } = figureOf(filling);
  const heights = [0, level ?? 0, ...buckets.map(({ brim }) => brim)];
  const y = scaleLinear([Math.min(...heights), Math.max(...heights)], [height - 16, MARGIN.top]).nice(8);
  const across = width - MARGIN.left - MARGIN.right;
  const slot = Math.min(across / buckets.length, WIDEST_PX);
  const left = MARGIN.left + (across - slot * buckets.length) / 2 + slot * 0.12;
  const breadth = px(slot * 0.76);
  const drawn = buckets.map((shape, index) => {
    const { others, demand, amount: taken } = filling.buckets[index]!;
    const x = px(left + shape.rank * slot);
    const [floor, water, brim] = [px(y(shape.floor)), px(y(shape.water)), px(y(shape.brim))];
    const label = svg`<text class="tick" transform="translate(${px(x + breadth / 2)} ${floor + 12})">${compact(taken)}</text>`;
    return svg`<g class="bucket ${shape.distant ? 'distant' : ''}">
      <title>Shared with ${others.join(', ')}: takes ${amount(taken)} of ${amount(demand)}${shape.distant ? '; further from the water than drawn' : ''}</title>
      <rect class="hollow" x=${x} width=${breadth} y=${brim} height=${px(floor - brim)} />
      <rect class="water" x=${x} width=${breadth} y=${water} height=${px(Math.max(floor - water, 0))} />
      <path class="walls" d="M${x} ${brim}V${floor}h${breadth}V${brim}" />
      ${slot >= LEAST_LABELLED_PX ? label : nothing}
    </g>`;
  });
  const line = svg`<g class="level" transform="translate(0 ${px(y(level ?? 0))})">
    <path d="M${MARGIN.left} 0H${width - MARGIN.right}" />
  </g>`;
  const ticks = y.ticks(4).map((tick): [number, string] => [y(tick), compact(tick)]);
  const figure = html`<svg role="img" aria-label="Buckets in round ${filling.round}" class=${slot < 8 ? 'crowded' : ''}>
    ${valueAxis(ticks, width)} ${drawn} ${level === undefined ? nothing : line}
  </svg>`;
  // Another station's figure appears at once. Only changes within one station glide.
  return html`${keyed(`${state.focus} ${buckets.length} ${width} ${height}`, figure)}`;
}
