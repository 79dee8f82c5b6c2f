import { html, nothing, type TemplateResult } from 'lit-html';
import type { RunningFrame } from '../views.ts';
import { amount, clock, percent, scientific } from './format.ts';
import { state } from './state.ts';

type Verdict = [tone: 'good' | 'busy' | 'bad' | 'idle', text: string];

const VERDICTS: Record<RunningFrame['outcome'], Verdict> = {
  converged: ['good', 'Converged'],
  running: ['busy', 'Working'],
  'wrong-loads': ['bad', 'Settled on wrong loads'],
  'silent-links': ['bad', 'Settled with silent links'],
  stalled: ['bad', 'Stalled'],
  timeout: ['bad', 'Timed out'],
  'cut-off': ['bad', 'Cut off'],
  interrupted: ['bad', 'Interrupted'],
};

/** Only the coordinator's own, present word makes it "Converged". */
function verdict(): Verdict {
  const { phase, run } = state;
  if (phase === 'running' && run) return VERDICTS[run.frame.outcome];
  if (phase === 'locked') return ['idle', 'Locked'];
  return phase === 'offline' || (run && phase !== 'waiting') ? ['bad', 'Disconnected'] : ['idle', 'Waiting'];
}

function figures(frame: RunningFrame): TemplateResult {
  const { stations, algorithm, onLoss, methods, rounds, loadError, demand, shares, elapsedMs } = frame;
  const count = (...states: string[]): number => stations.filter((station) => states.includes(station.state)).length;
  const hasChoiceOnLoss = methods.some((method) => method.algorithm === algorithm && method.onLoss);
  const rows = [
    ['Misplaced', percent(shares.misplaced)],
    ['Unserved', percent(shares.unserved)],
    ...(shares.overload === undefined ? [] : [['Overload', percent(shares.overload)]]),
    ['Hit ratio', percent(demand.hitRatio ?? 0)],
    ['Load error', scientific(loadError)],
    ['Round', amount(rounds)],
    ['Settled', `${count('settled')} of ${stations.length - count('down', 'absent')}`],
    ['Overclaimed', percent(demand.overclaimed / (demand.cacheRelated || 1))],
    ['Method', hasChoiceOnLoss ? `${algorithm}, ${onLoss}` : algorithm.split(/[\\/]/).at(-1)],
    ['Time', clock(elapsedMs)],
  ];
  return html`<dl class="figures">${rows.map(([name, value]) => html`<div><dt>${name}</dt><dd>${value}</dd></div>`)}</dl>`;
}

export function header(): TemplateResult {
  const [tone, text] = verdict();
  const frame = state.phase === 'running' ? state.run?.frame : undefined;
  return html`<header>
    <h1><img src="icon.svg" alt="" />faircell</h1>
    <p class="verdict ${tone}" role="status" title=${frame?.message ?? nothing}>${text}</p>
    ${frame ? figures(frame) : nothing}
  </header>`;
}
