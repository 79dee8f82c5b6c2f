import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseScenario, scenarioAtTime, scenarioDocument, textDocument } from '@faircell/model';
import { importOptionsSchema, importSites, yamlText } from '@faircell/sites';
import { strToU8, zipSync } from 'fflate';
import { scratch } from './faircell.ts';

/** Imports a file with this content. `users` and `popularity` among the flags are contents too. */
export async function imported(content, flags = {}) {
  const folder = scratch();
  const save = (name, text) => {
    if (text !== undefined) writeFileSync(join(folder, name), text);
    return text === undefined ? undefined : join(folder, name);
  };
  const files = { users: save('users', flags.users), popularity: save('popularity', flags.popularity) };
  return importedFrom(save('sites', content), { ...flags, ...files });
}

export const fixturePath = (name) => fileURLToPath(new URL(`../fixtures/import/${name}`, import.meta.url));
export const fixture = (name) => readFileSync(fixturePath(name));

export async function importedFrom(path, flags = {}) {
  const options = importOptionsSchema.parse({ radius: '150', ...flags });
  const warnings = [];
  const { scenario, accounts } = await importSites(path, options, (text) => warnings.push(text));
  const fates = accounts.map(({ entries }) => entries.map(({ fate, reason, lines }) => [fate, reason, lines.flat()]));
  return { scenario, stations: scenario.stations, accounts, fates, warnings };
}

/** The requests that each set of stations covers, once the imported scenario has been written and read again. */
export function requestsByCover({ scenario }, atMs = 0) {
  const loaded = parseScenario(textDocument(yamlText(scenario, []), 'city.yaml'));
  const totals = scenarioDocument(scenarioAtTime(loaded, atMs)).regions.map(({ coveredBy, demand }) => [
    coveredBy.join(),
    Object.values(demand).reduce((sum, requests) => sum + requests, 0),
  ]);
  return Object.fromEntries(totals.filter(([, requests]) => requests > 1e-9));
}

export function zip(files) {
  const bytesOf = (content) => (typeof content === 'string' ? strToU8(content) : content);
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, bytesOf(content)])));
}

/** An xlsx file with these sheets, each a list of rows. Text is shared, and empty cells and rows are left out. */
export function workbook(sheets) {
  const texts = [];
  const cell = (value, column, row) => {
    const reference = `r="${String.fromCharCode(65 + column)}${row + 1}"`;
    if (typeof value === 'number') return `<c ${reference}><v>${value}</v></c>`;
    return value ? `<c ${reference} t="s"><v>${texts.push(value) - 1}</v></c>` : '';
  };
  const sheetXml = (rows) =>
    rows
      .map((cells, row) =>
        cells.length
          ? `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join('')}</row>`
          : '',
      )
      .join('');
  const titles = Object.keys(sheets);
  const parts = titles.map((title, index) => [
    `xl/s${index}.xml`,
    `<worksheet><sheetData>${sheetXml(sheets[title])}</sheetData></worksheet>`,
  ]);
  const each = (items, write) => items.map(write).join('');
  return zip({
    ...Object.fromEntries(parts),
    'xl/workbook.xml': `<workbook><sheets>${each(titles, (title, index) => `<sheet name="${title}" r:id="r${index}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="t" Target="/xl/sharedStrings.xml"/>${each(titles, (_, index) => `<Relationship Id="r${index}" Target="s${index}.xml"/>`)}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${each(texts, (text) => `<si><r><t>${text[0]}</t></r><r><t>${text.slice(1)}</t></r><rPh><t>x</t></rPh></si>`)}</sst>`,
  });
}
