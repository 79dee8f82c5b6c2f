import type { StationResult } from '@faircell/model';
import { html, nothing, svg, type TemplateResult } from 'lit-html';
import { canvas, type Size } from '../canvas.ts';
import { chosenRegion } from '../controls/demand.ts';
import { amount, compact, counted, px } from '../format.ts';
import { type Run, state, update, WHOLE_MAP } from '../state.ts';
import { colourAt, topLoadOf } from './colours.ts';
import { demandLayer, showsDemand } from './demand.ts';
import { gesturesOn, zoomBy } from './gestures.ts';
import { type Place, projectionOf } from './layout.ts';
import { legend, scaleBar } from './legend.ts';
import { isGone, linksLayer } from './links.ts';
import { nameOf, withRoomForName } from './names.ts';

/** The room in pixels that a station needs for its name, and for its load in figures. */
const ROOM_FOR_NAMES = 75;
const ROOM_FOR_LOADS = 110;
const FULL_MARKER_PX = 18;
/** A station that is down stands out however small the others are. */
const LEAST_DOWN_PX = 8;

export function map(run: Run): TemplateResult {
  const { stations, links } = run.network;
  const topLoad = topLoadOf(run.frame);
  return html`<section class="card map" aria-label="Map">
    <div class="title">
      <h2>Network</h2>
      <span class="hint">${counted(stations.length, 'station')}, ${counted(links.length, 'link')}</span>
      ${legend(topLoad, showsDemand(run.frame))}
    </div>
    ${canvas('map', (size) => drawing(run, size, topLoad))}
    <div class="zoom">
      <button aria-label="Zoom in" @click=${() => zoomBy(1.5)}>+</button>
      <button aria-label="Zoom out" @click=${() => zoomBy(1 / 1.5)}>−</button>
      <button @click=${() => update({ camera: WHOLE_MAP })}>Fit</button>
    </div>
  </section>`;
}

function drawing(run: Run, size: Size, topLoad: number): TemplateResult {
  const projection = projectionOf(run.network, size, state.camera);
  const { places, area, pixelsPerM, room } = projection;
  const { stations } = run.frame;
  const on = gesturesOn(run, places, size);
  const crowded = room < ROOM_FOR_NAMES;
  const radiusPx = room >= ROOM_FOR_LOADS ? FULL_MARKER_PX : px(Math.max(3, room / 8));
  const named = withRoomForName(crowded ? [] : stations.map(({ id }) => id), places, radiusPx, size);
  const style = { radiusPx, topLoad, named };
  const [left, top, right, bottom] = state.marquee ?? [0, 0, 0, 0];
  const disc = (station: StationResult, index: number): unknown => {
    const { x, y, radius } = places[index]!;
    // Coarse steps spare the browser from painting the discs again for every small change.
    const colour = colourAt(Math.round((32 * station.load) / topLoad) / 32);
    const look = isGone(station.state) ? 'gone' : station.id === state.focus ? 'focus' : '';
    return radius > 0
      ? svg`<circle class=${look} cx=${x} cy=${y} r=${radius} fill=${colour} stroke=${colour} />`
      : nothing;
  };
  return html`<svg
    class=${crowded ? 'crowded' : ''} role="group"
    aria-label="Stations. Arrow keys move between them, and Space adds one to the selection."
    @pointerdown=${on.down} @pointermove=${on.move} @pointerup=${on.up} @pointercancel=${on.cancel}
    @wheel=${on.wheel} @keydown=${on.key}
  >
    ${area ? svg`<rect class="window" x=${area.x} y=${area.y} width=${area.width} height=${area.height} />` : nothing}
    <g class="discs">${stations.map(disc)}</g>
    ${demandLayer(run.frame, projection, radiusPx)} ${regionLayer(run, places)} ${linksLayer(run, places, crowded)}
    ${stations.map((station, index) => marker(station, index, places[index]!, style))}
    <rect class="marquee" x=${left} y=${top} width=${right - left} height=${bottom - top} />
    ${pixelsPerM === undefined ? nothing : scaleBar(pixelsPerM, size.height)}
  </svg>`;
}

interface MarkerStyle {
  radiusPx: number;
  topLoad: number;
  named: ReadonlySet<string>;
}

function marker(station: StationResult, index: number, { x, y }: Place, style: MarkerStyle): TemplateResult {
  const { radiusPx, topLoad, named } = style;
  const { id, load, optimalLoad } = station;
  const radius = isGone(station.state) ? Math.max(radiusPx, LEAST_DOWN_PX) : radiusPx;
  const focused = id === state.focus;
  const selected = state.selection.has(id);
  const arm = px(radius * 0.33);
  const sign = isGone(station.state)
    ? `M${-arm} ${-arm}L${arm} ${arm}M${arm} ${-arm}L${-arm} ${arm}`
    : station.state === 'paused' && `M${-arm / 1.5} ${-arm}V${arm}M${arm / 1.5} ${-arm}V${arm}`;
  const figure = svg`<text class="load ${load > 0.5 * topLoad ? 'light' : ''}" y="4">${compact(load)}</text>`;
  return svg`<g
    class="station ${station.state} ${focused ? 'focus' : ''}" transform="translate(${x} ${y})" data-index=${index}
    role="button" aria-label=${id} aria-pressed=${selected} tabindex=${focused ? 0 : -1}
  >
    <title>${id}: ${station.state}, load ${amount(load)}, optimum ${amount(optimalLoad)}</title>
    ${selected || focused ? svg`<circle class="ring" r=${radius + 4} />` : nothing}
    <circle class="body" r=${radius} fill=${colourAt(Math.round((64 * load) / topLoad) / 64)} />
    ${sign ? svg`<path class="sign" d=${sign} />` : radius === FULL_MARKER_PX ? figure : nothing}
    ${named.has(id) || focused ? svg`<text class="name" y=${radius + 17}>${nameOf(id)}</text>` : nothing}
  </g>`;
}

/** The region of the demand control: inside the discs of all that cover it, and outside all others. */
function regionLayer({ network }: Run, places: readonly Place[]): unknown {
  const coveredBy = state.regionShown && chosenRegion()?.coveredBy;
  if (!coveredBy || places.every(({ radius }) => radius === 0)) return nothing;
  const hidden = places.map(({ x, y, radius }, index) => {
    const circle = `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;
    const outside = coveredBy.includes(network.stations[index]!.id) ? 'M0 0H9999V9999H0Z' : '';
    return svg`<path fill-rule="evenodd" d=${outside + circle} />`;
  });
  return svg`<mask id="region"><rect width="100%" height="100%" fill="white" />${hidden}</mask>
    <rect class="region" width="100%" height="100%" mask="url(#region)" />`;
}
