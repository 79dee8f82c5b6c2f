import { html, type TemplateResult } from 'lit-html';
import { addEvents } from '../api.ts';
import { counted } from '../format.ts';
import { type Run, type State, state, update } from '../state.ts';
import { neighboursOf } from '../station/neighbours.ts';
import { choice, numberForm, onSubmit } from './form.ts';

function addInScope(fault: object): Promise<void> {
  const { both, ...scope } = state.scope;
  return addEvents({ ...fault, ...scope }, ...(both ? [{ ...fault, from: scope.to, to: scope.from }] : []));
}

export function linkControls(run: Run): TemplateResult {
  const { focus } = state;
  const others = neighboursOf(run, focus).map(({ id }) => id);
  const scopes: [State['scope'], string][] = [
    [{}, 'Every link'],
    [{ station: focus }, `All links of ${focus}`],
    ...others.map((to): [State['scope'], string] => [{ from: focus, to, both: true }, `${focus} ↔ ${to}`]),
    ...others.map((to): [State['scope'], string] => [{ from: focus, to }, `${focus} → ${to} only`]),
  ];
  const options = scopes.map(([scope, text]): [string, string] => [JSON.stringify(scope), text]);
  return html`<section>
    <h3>Links</h3>
    <div class="row">${choice('Links', options, JSON.stringify(state.scope), (scope) => update({ scope: JSON.parse(scope) }))}</div>
    ${numberForm({ label: 'Loss', unit: '%', value: 30, most: 100, onSet: (rate) => addInScope({ kind: 'loss', rate: `${rate}%` }) })}
    ${numberForm({ label: 'Delay', unit: 'ms', value: 200, onSet: (ms) => addInScope({ kind: 'delay', delay: `${ms}ms` }) })}
  </section>`;
}

export function partitionControl({ frame }: Run): TemplateResult {
  const { size } = state.selection;
  const cutOff = onSubmit((field) =>
    addEvents({ kind: 'partition', stations: [...state.selection], oneWay: field('oneWay') !== '' }),
  );
  return html`<section>
    <h3>Partition <span class="hint">${size > 0 ? `${counted(size, 'station')} selected` : 'shift-click or drag on the map'}</span></h3>
    <form class="row" @submit=${cutOff}>
      <label title="They still hear the rest, but cannot reach it"><input type="checkbox" name="oneWay" /> One way</label>
      <button ?disabled=${size === 0 || size === frame.stations.length}>Cut off selection</button>
    </form>
  </section>`;
}
