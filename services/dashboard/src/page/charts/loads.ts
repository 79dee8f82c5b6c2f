import { scaleLinear } from 'd3-scale';
import { html, nothing, svg, type TemplateResult } from 'lit-html';
import type { RunningFrame } from '../../views.ts';
import { canvas, type Size } from '../canvas.ts';
import { amount, compact, px, shortened } from '../format.ts';
import { colourAt, topLoadOf } from '../map/colours.ts';
import { isGone } from '../map/links.ts';
import { select, state } from '../state.ts';
import { MARGIN, valueAxis } from './axes.ts';

const LEAST_NAMED_PX = 13;

/** Names without the part that all have in common, such as `cbs-`. */
function distinctParts(ids: readonly string[]): string[] {
  const prefix = /^.*[-_ .](?=.)/.exec(ids[0] ?? '')?.[0] ?? '';
  return ids.every((id) => id.startsWith(prefix) && id !== prefix)
    ? ids.map((id) => id.slice(prefix.length))
    : [...ids];
}

export function loadsChart(frame: RunningFrame): TemplateResult {
  const drawing = ({ width, height }: Size): TemplateResult => {
    const topLoad = topLoadOf(frame);
    const y = scaleLinear([0, topLoad], [height - MARGIN.bottom, MARGIN.top]);
    const slot = (width - MARGIN.left - MARGIN.right) / frame.stations.length;
    const named = slot >= LEAST_NAMED_PX;
    const stations = named ? frame.stations : frame.stations.toSorted((a, b) => b.optimalLoad - a.optimalLoad);
    const names = distinctParts(stations.map(({ id }) => id));
    const half = Math.min(slot * (slot > 4 ? 0.36 : 0.5), 24);
    const reach = named ? half + 2 : slot / 2;
    const middle = (index: number): number => MARGIN.left + slot * (index + 0.5);
    const bars = stations.map((station, index) => {
      const { id, load, optimalLoad } = station;
      const look = isGone(station.state) ? 'gone' : id === state.focus ? 'focus' : '';
      return svg`<g class="bar ${look}" @click=${() => select(id)}>
        <title>${id}: load ${amount(load)}, optimum ${amount(optimalLoad)}</title>
        <rect x=${px(middle(index) - half)} y=${px(y(load))} width=${px(2 * half)} height=${px(y(0) - y(load))} fill=${colourAt(load / topLoad)} />
        ${named ? svg`<text class="tick" x=${px(middle(index))} y=${height - 6}>${shortened(names[index]!, Math.max(2, Math.floor(slot / 6)))}</text>` : nothing}
      </g>`;
    });
    const optimum = stations.map(
      ({ optimalLoad }, index) => `M${px(middle(index) - reach)} ${px(y(optimalLoad))}h${px(2 * reach)}`,
    );
    return html`<svg role="img" aria-label="Each station's load against its optimum">
      ${valueAxis(
        y.ticks(4).map((load) => [y(load), compact(load)]),
        width,
      )} ${bars}
      <path class="optimum" d=${optimum.join('')} />
      ${named ? nothing : svg`<text class="tick" x=${width / 2} y=${height - 6}>stations, by optimal load</text>`}
    </svg>`;
  };
  return html`<section class="card">
    <div class="title">
      <h2>Loads</h2>
      <div class="legend"><span><i class="swatch optimum"></i>optimum</span></div>
    </div>
    ${canvas('loads-chart', drawing)}
  </section>`;
}
