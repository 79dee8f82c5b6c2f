import type { ServedRegion } from '@faircell/wire';
import { html, type TemplateResult } from 'lit-html';
import { keyed } from 'lit-html/directives/keyed.js';
import { addEvents } from '../api.ts';
import { state, update } from '../state.ts';
import { choice, numberForm } from './form.ts';

const requestsIn = ({ demand }: ServedRegion): number => demand.reduce((sum, { requests }) => sum + requests, 0);

/** Until one is chosen, the station's busiest. */
export function chosenRegion(): ServedRegion | undefined {
  const { regions, region } = state;
  return regions.find((each) => each.region === region) ?? regions.toSorted((a, b) => requestsIn(b) - requestsIn(a))[0];
}

export function demandControl(): TemplateResult {
  const served = chosenRegion();
  const demand = served?.demand.find(({ file }) => file === state.file) ?? served?.demand[0];
  const title = html`<h3>Demand <span class="hint">around ${state.focus}</span></h3>`;
  if (!served || !demand)
    return html`<section>${title}<p class="hint">Choose a station that has demand to serve.</p></section>`;
  const { region } = served;
  const { file, requests } = demand;
  const regions = state.regions.map(({ region, coveredBy }): [string, string] => {
    const others = coveredBy.filter((id) => id !== state.focus);
    return [String(region), `Region ${region}${others.length > 0 ? `, with ${others.join(', ')}` : ', alone'}`];
  });
  const onSet = (value: string): Promise<void> => {
    update({ region });
    return addEvents({ kind: 'demand', region, file, value });
  };
  const show = (regionShown: boolean) => (): void => update({ regionShown });
  return html`<section @focusin=${show(true)} @focusout=${show(false)} @pointerenter=${show(true)} @pointerleave=${show(false)}>
    ${title}
    <div class="row uneven">
      ${choice('Region', regions, String(region), (chosen) => update({ region: Number(chosen) }))}
      ${choice(
        'File',
        served.demand.map(({ file }) => [file, file]),
        file,
        (chosen) => update({ file: chosen }),
      )}
    </div>
    ${keyed(`${region} ${file}`, numberForm({ label: 'Requests', unit: '', value: Number(requests.toPrecision(5)), onSet }))}
  </section>`;
}
