import { html, nothing, type TemplateResult } from 'lit-html';
import { hasToken, keepToken } from './api.ts';
import { onSubmit } from './controls/form.ts';
import { counted } from './format.ts';
import { state, update } from './state.ts';

const MOST_NAMED = 24;

function explanation(): [title: string, detail: unknown] | undefined {
  const { phase, missing } = state;
  switch (phase) {
    case 'running':
      return undefined;
    case 'connecting':
      return ['Connecting', 'Asking the dashboard for the testbed.'];
    case 'offline':
      return ['The dashboard does not answer', 'This page goes on by itself once the service is back.'];
    case 'no-nats':
      return ['Waiting for NATS', 'The dashboard does not reach the NATS server, and keeps trying.'];
    case 'no-coordinator':
      return ['Waiting for the coordinator', 'NATS is up, but no coordinator answers on it.'];
    case 'waiting': {
      const more = missing.length > MOST_NAMED ? ` and ${missing.length - MOST_NAMED} more` : '';
      const names = `${missing.slice(0, MOST_NAMED).join(', ')}${more}`;
      return [`Waiting for ${counted(missing.length, 'station')}`, `The run begins once these have come: ${names}.`];
    }
    case 'locked':
      return [hasToken() ? 'That token is wrong' : 'This dashboard needs its token', tokenForm()];
  }
}

function tokenForm(): TemplateResult {
  const unlock = onSubmit((field) => {
    keepToken(field('token'));
    update({ phase: 'connecting' });
  });
  return html`<form class="row" @submit=${unlock}>
    <input name="token" type="password" aria-label="Token" required />
    <button class="primary">Unlock</button>
  </form>`;
}

/** Why there is nothing live to show. */
export function notice(): TemplateResult | typeof nothing {
  const [title, detail] = explanation() ?? [];
  if (!title) return nothing;
  return html`<section class="notice" role="alert">
    ${state.phase === 'locked' ? nothing : html`<span class="spinner"></span>`}
    <h2>${title}</h2>
    <div>${detail}</div>
    ${state.run ? html`<p class="hint">The figures behind this notice are the last that were seen.</p>` : nothing}
  </section>`;
}
