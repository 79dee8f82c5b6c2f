import { scaleLinear } from 'd3-scale';
import { html, nothing, svg, type TemplateResult } from 'lit-html';
import { keyed } from 'lit-html/directives/keyed.js';
import type { Size } from '../canvas.ts';
import { MARGIN, valueAxis } from '../charts/axes.ts';
import { amount, compact, px } from '../format.ts';
import { state } from '../state.ts';
import { bucketShapes, type Filling, hasShapes } from './bucket-shapes.ts';

const LEAST_LABELLED_PX = 26;

/** The paper's Bucket-filling figure, for the station's latest round. */
export function bucketsDrawing(filling: Filling, { width, height }: Size): TemplateResult {
  const shapes = bucketShapes(filling);
  const levels = hasShapes(filling) ? [filling.level] : [];
  const heights = [...levels, ...shapes.flatMap(({ floor, brim }) => [floor, brim])];
  const y = scaleLinear([Math.min(...heights), Math.max(...heights)], [height - MARGIN.bottom, MARGIN.top]).nice(6);
  const across = width - MARGIN.left - MARGIN.right;
  const gap = Math.min(5, across / shapes.length / 6);
  const buckets = shapes.map((shape, index) => {
    const { others, demand, amount: taken } = filling.buckets[index]!;
    const [x, breadth] = [
      px(MARGIN.left + shape.left * across + gap / 2),
      px(Math.max(shape.width * across - gap, 0.5)),
    ];
    const [floor, water, brim] = [shape.floor, shape.water, shape.brim].map((level) => px(y(level))) as [
      number,
      number,
      number,
    ];
    return svg`<g class="bucket">
      <title>Shared with ${others.join(', ')}: takes ${amount(taken)} of ${amount(demand)}</title>
      <rect class="hollow" x=${x} width=${breadth} y=${brim} height=${px(floor - brim)} />
      <rect class="water" x=${x} width=${breadth} y=${water} height=${px(Math.max(floor - water, 0))} />
      <path class="walls" d="M${x} ${brim}V${floor}h${breadth}V${brim}" />
      ${breadth >= LEAST_LABELLED_PX ? svg`<text class="tick" transform="translate(${px(x + breadth / 2)} ${floor + 13})">${compact(Math.round(taken * 1e3) / 1e3)}</text>` : nothing}
    </g>`;
  });
  const format = y.tickFormat(5, Math.abs(y.domain()[1]! - y.domain()[0]!) < 0.05 ? '~e' : undefined);
  const level = (value: number): TemplateResult => svg`<g class="level" transform="translate(0 ${px(y(value))})">
    <path d="M${MARGIN.left} 0H${width - MARGIN.right}" /><text x=${MARGIN.left + 4} y="-5">water level</text>
  </g>`;
  // A new station's figure appears at once. Only changes within one station glide.
  return html`${keyed(
    state.focus,
    html`<svg role="img" aria-label="Buckets in round ${filling.round}">
    ${valueAxis(
      y.ticks(5).map((tick) => [y(tick), format(tick)]),
      width,
    )} ${buckets} ${levels.map(level)}
  </svg>`,
  )}`;
}
