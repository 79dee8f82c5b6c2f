import { html, nothing, render, type TemplateResult } from 'lit-html';
import { loadsChart } from './charts/loads.ts';
import { errorChart, rateChart } from './charts/over-time.ts';
import { sharesChart } from './charts/shares.ts';
import { controls } from './controls/controls.ts';
import { followTestbed } from './follow.ts';
import { header } from './header.ts';
import { map } from './map/map.ts';
import { notice } from './notice.ts';
import { drawWith, type Run, state, update } from './state.ts';
import { stationPanel } from './station/panel.ts';

function panels(run: Run): TemplateResult {
  return html`<main ?inert=${state.phase !== 'running'}>
    ${map(run)} ${stationPanel(run)} ${controls(run)}
    <div class="charts">
      ${sharesChart(run.frame)} ${errorChart(run.frame)} ${loadsChart(run.frame)} ${rateChart(run.frame)}
    </div>
  </main>`;
}

drawWith(() => render([header(), notice(), state.run ? panels(state.run) : nothing], document.body));
update();
followTestbed();
