import { html, nothing, type TemplateResult } from 'lit-html';
import type { MethodChoice, RunningFrame } from '../../views.ts';
import { attempt, call } from '../api.ts';
import { type Run, state, update } from '../state.ts';
import { demandControl } from './demand.ts';
import { faultList } from './faults.ts';
import { choice, numberForm, onSubmit } from './form.ts';
import { linkControls, partitionControl } from './links.ts';

const SPANS: [string, string][] = [
  ['1min', 'Charts: the last minute'],
  ['5min', 'Charts: the last 5 minutes'],
  ['', 'Charts: the whole run'],
];

function runControls({ paceMs, algorithm, onLoss, methods: builtIn }: RunningFrame): TemplateResult {
  const isPresent = (method: MethodChoice): boolean =>
    method.algorithm === algorithm && (method.onLoss ?? onLoss) === onLoss;
  const methods = builtIn.some(isPresent) ? builtIn : [...builtIn, { algorithm }];
  const restart = onSubmit((field) => attempt(() => call('POST', 'api/restart', methods[Number(field('method'))])));
  const setPace = (ms: string): Promise<void> => attempt(() => call('PUT', 'api/pace', { pace: `${ms}ms` }));
  return html`<section>
    <h3>Run</h3>
    ${numberForm({ label: 'Pace', unit: 'ms', value: paceMs, onSet: setPace })}
    <form class="row" @submit=${restart}>
      <select name="method" aria-label="Method">
        ${methods.map((method, index) => html`<option value=${index} .selected=${isPresent(method)}>${method.algorithm}${method.onLoss ? `, ${method.onLoss} on loss` : ''}</option>`)}
      </select>
      <button>Restart</button>
    </form>
    <div class="row">${choice('Time shown', SPANS, state.span, (span) => update({ span }))}</div>
  </section>`;
}

export function controls(run: Run): TemplateResult {
  const dismiss = (): void => update({ problem: undefined });
  return html`<aside class="card controls" aria-label="Controls">
    ${linkControls(run)} ${partitionControl(run)} ${demandControl()} ${runControls(run.frame)} ${faultList(run.frame)}
    ${state.problem ? html`<p class="problem" role="alert">${state.problem}<button class="dismiss" aria-label="Dismiss" @click=${dismiss}>×</button></p>` : nothing}
  </aside>`;
}
