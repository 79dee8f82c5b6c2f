import type { Inspection } from '@faircell/wire';
import { html, type TemplateResult } from 'lit-html';
import { repeat } from 'lit-html/directives/repeat.js';
import { choice } from '../controls/form.ts';
import { clock } from '../format.ts';
import { state, update } from '../state.ts';

/** By pino's numbers. */
const LEVELS: [string, string][] = [
  ['20', 'Debug'],
  ['30', 'Info'],
  ['40', 'Warnings'],
];
const WARN = 40;
const DEBUG = 20;

interface Line {
  level: number;
  atMs: number;
  msg: string;
}

export function logSection({ log, logCount }: Inspection = { log: [], logCount: 0 }): TemplateResult {
  const all = log.map((text, index) => ({ ...(JSON.parse(text) as Line), number: logCount - log.length + index }));
  const lines = all.filter(({ level }) => level >= state.leastLogLevel);
  const debugIsOff = state.leastLogLevel === DEBUG && !all.some(({ level }) => level === DEBUG);
  const row = ({ level, atMs, msg }: Line): TemplateResult =>
    html`<li class=${level >= WARN ? 'warn' : level === DEBUG ? 'debug' : 'info'}><time>${clock(atMs)}.${Math.floor(atMs / 100) % 10}</time><span>${msg}</span></li>`;
  return html`<div class="title">
      <h3>Log</h3>
      <span class="hint">${debugIsOff ? 'debug lines need --log-level debug' : lines.length === 0 ? 'no recent lines' : ''}</span>
      ${choice('Least log level', LEVELS, String(state.leastLogLevel), (level) => update({ leastLogLevel: Number(level) }))}
    </div>
    <div class="log" tabindex="0" role="group" aria-label="Log"><ol>${repeat(lines, ({ number }) => number, row)}</ol></div>`;
}
