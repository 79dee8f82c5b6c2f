import type { StationResult } from '@faircell/model';
import { html, nothing, type TemplateResult } from 'lit-html';
import type { RunningFrame } from '../../views.ts';
import { addEvents, clearFault } from '../api.ts';
import { canvas, type Size } from '../canvas.ts';
import { choice } from '../controls/form.ts';
import { amount, counted, shortened } from '../format.ts';
import { isGone } from '../map/links.ts';
import { type Run, select, state } from '../state.ts';
import { bucketsDrawing } from './buckets.ts';
import { logSection } from './log.ts';
import { neighboursOf } from './neighbours.ts';

const LONGEST_CACHE_TEXT = 14;

/** Ends whatever keeps it away. Without such a fault it is started anew, or joins. */
async function bringBack({ id, state: condition }: StationResult, { faults }: RunningFrame): Promise<void> {
  const causes = faults.filter(
    ({ active, event }) => active && event.station === id && ['crash', 'pause', 'leave'].includes(String(event.kind)),
  );
  if (causes.length === 0) await addEvents({ kind: condition === 'absent' ? 'join' : 'restart', station: id });
  for (const cause of causes) await clearFault(cause.id);
}

export function stationPanel(run: Run): TemplateResult | typeof nothing {
  const { frame, network } = run;
  const index = frame.stations.findIndex(({ id }) => id === state.focus);
  const station = frame.stations[index];
  if (!station) return nothing;
  const { id, load, optimalLoad } = station;
  const { cache, cacheSize, name, tier } = network.stations[index]!;
  const cacheText =
    cache.join(', ').length > LONGEST_CACHE_TEXT ? counted(cacheSize, 'file') : cache.join(', ') || 'empty';
  const away = isGone(station.state) || station.state === 'paused';
  const filling = isGone(station.state) ? undefined : state.inspection?.filling;
  const neighbours = neighboursOf(run, id);
  const buckets = (size: Size): TemplateResult => {
    if (filling?.buckets.some(({ demand }) => demand > 0)) return bucketsDrawing(filling, size);
    const why = filling
      ? 'It shares no demand with a station that is up, so it has nothing to fill.'
      : away
        ? `It is ${station.state}.`
        : 'Waiting for its answer.';
    return html`<p class="empty">${why}</p>`;
  };
  return html`<section class="card panel" aria-label="Station">
    <div class="title">
      ${choice(
        'Station',
        frame.stations.map(({ id }) => [id, id]),
        id,
        (chosen) => select(chosen),
      )}
      <span class="tag ${station.state}">${station.state}</span>
      <button class=${away ? 'primary' : 'danger'} @click=${() => (away ? bringBack(station, frame) : addEvents({ kind: 'crash', station: id }))}>
        ${away ? 'Bring back' : 'Take down'}
      </button>
    </div>
    <dl class="figures">
      <div><dt>Load</dt><dd>${amount(load)}</dd></div>
      <div><dt>Optimum</dt><dd>${amount(optimalLoad)}</dd></div>
      <div><dt>Unshared</dt><dd>${filling ? amount(filling.fixedLoad) : '–'}</dd></div>
      <div title="${cache.join(', ')}${cacheSize > cache.length ? ', …' : ''}"><dt>${shortened(name ?? (tier ? `Cache, ${tier}` : 'Cache'), 22)}</dt><dd>${cacheText}</dd></div>
    </dl>
    <div class="chips" role="group" aria-label="Neighbours">
      <span class="hint">${counted(neighbours.length, 'neighbour')}</span>
      ${neighbours.map((other) => html`<button class=${isGone(other.state) ? 'gone' : ''} title="${other.state}, load ${amount(other.load)}" @click=${() => select(other.id)}>${other.id}</button>`)}
    </div>
    <div class="title">
      <h3>Bucket-filling</h3>
      <span class="hint">${filling?.buckets.length ? `${counted(filling.buckets.length, 'bucket')}, in requests` : ''}</span>
      ${filling?.buckets[0]?.width === undefined ? nothing : html`<div class="legend"><span><i class="swatch level"></i>water level</span></div>`}
    </div>
    ${canvas('buckets', buckets)} ${logSection(state.inspection)}
  </section>`;
}
