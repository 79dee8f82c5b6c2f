import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { loadAll } from 'js-yaml';
import { expect, test } from 'vitest';
import { CASES, casePath } from './support/cases.ts';
import { faircell, ROOT } from './support/faircell.ts';
import { fileWith, resultOf } from './support/testbed.ts';

const parse = (text) => loadAll(text)[0];
const read = (path) => parse(readFileSync(path, 'utf8'));
const schemaOf = (kind) => JSON.parse(readFileSync(join(ROOT, `dist/schemas/${kind}.json`), 'utf8'));
const ajv = new Ajv({ allowUnionTypes: true, strictTypes: false });
const validators = Object.fromEntries(
  ['scenario', 'events', 'result'].map((kind) => [kind, ajv.compile(schemaOf(kind))]),
);
const errorsIn = (kind, value) => (validators[kind](value) ? '' : ajv.errorsText(validators[kind].errors));

const prune = new Ajv({ removeAdditional: 'all', strictTypes: false }).compile(schemaOf('result'));

/** A result without the keys that its schema does not name. */
function describedPart(result) {
  const copy = structuredClone(result);
  prune(copy);
  return copy;
}

/** Other YAML, such as Prometheus's settings, is neither. */
function kindOf(value) {
  if (value?.events || value?.[0]?.kind) return 'events';
  return value?.stations || value?.tiers ? 'scenario' : undefined;
}

test('every example, in a file or in the docs, fits its schema', () => {
  const filesIn = (folder, ending) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((name) => ending.test(name))
      .map((name) => join(ROOT, folder, name));
  const blocks = filesIn('docs', /\.md$/).flatMap((path) =>
    [...readFileSync(path, 'utf8').matchAll(/```yaml\n([\s\S]*?)```/g)].map(([, text]) => [text, parse(text)]),
  );
  const files = [...filesIn('deploy', /\.(ya?ml|json)$/), ...CASES.map(casePath)].map((path) => [path, read(path)]);
  const examples = [...files, ...blocks].filter(([, value]) => kindOf(value));
  expect(examples.length).toBeGreaterThan(16);
  for (const [name, value] of examples) expect(errorsIn(kindOf(value), value), name).toBe('');
});

const FAULTS = [
  ['--loss', '20%', '--burst', '2', '--delay', '2ms', '--jitter', '1ms', '--reorder', '--corrupt', '1%'],
  ['--event', 'kind: crash, station: a, at: 10ms, for: 100ms'],
  ['--event', 'kind: join, station: c, cache: [f1], regions: [1], at: 50ms'],
].flat();

test.each([
  ['run', ...FAULTS],
  ['simulate', ...FAULTS],
  ['simulate', '--loss', '100%'],
  ['simulate', '--timeout', '1ms', '--delay', '1s'],
])('the files of %s %s %s fit, and its result has no key that the schema lacks', async (command, ...flags) => {
  const { cwd } = await faircell([command, casePath('two-stations'), ...flags]);
  const saved = (kind) => read(join(cwd, `runs/latest/${kind}.json`));
  for (const kind of Object.keys(validators)) expect(errorsIn(kind, saved(kind)), kind).toBe('');
  expect(describedPart(saved('result'))).toEqual(saved('result'));
  expect(errorsIn('result', { ...saved('result'), rounds: 'many' })).toContain('rounds');
});

test("solve's result fits", async () => {
  const solution = JSON.parse(
    (await faircell(['solve', join(ROOT, 'deploy/scenarios/testbed.yaml'), '--json'])).stdout,
  );
  expect(errorsIn('result', solution)).toBe('');
  expect(describedPart(solution)).toEqual(solution);
  expect(describedPart({ ...solution, extra: 1 })).toEqual(solution);
});

test('files may name their schema, which changes nothing', async () => {
  const $schema = 'node_modules/faircell/dist/schemas/any.json';
  const events = { events: [{ kind: 'loss', rate: '10%' }] };
  expect(errorsIn('events', { $schema, ...events })).toBe('');
  for (const scenario of [casePath('two-stations'), join(ROOT, 'deploy/scenarios/testbed.yaml')].map(read)) {
    expect(errorsIn('scenario', { $schema, ...scenario })).toBe('');
    const simulated = async (extra) => {
      const [first, second] = [scenario, events].map((value) => fileWith('file.json', { ...extra, ...value }));
      return (await resultOf(['simulate', first, '--events', second])).result;
    };
    expect(await simulated({ $schema })).toEqual(await simulated({}));
  }
});

const station = { id: 'a', cache: ['f1'] };
test.each([
  ['scenario', { stations: [{ ...station, cash: [] }], regions: [] }],
  ['scenario', { stations: [{ ...station, utility: { kind: 'linear' } }], regions: [] }],
  ['scenario', { stations: [station], regions: [{ coveredBy: ['a'], demand: { f1: -1 } }] }],
  ['scenario', { stations: [station] }],
  ['scenario', { tiers: [{ density: 8, radius: 'wide' }] }],
  ['events', [{ kind: 'loss', rate: 30 }]],
  ['events', [{ kind: 'delay', delay: 50 }]],
  ['events', { events: [{ kind: 'crash' }] }],
  ['result', { version: 1 }],
])('the %s schema refuses %j', (kind, value) => {
  expect(errorsIn(kind, value)).not.toBe('');
});

test('an editor finds the keys and keywords to offer', () => {
  const events = schemaOf('events').anyOf[0].items.oneOf.map(({ properties }) => properties);
  expect(events.map(({ kind }) => kind.const)).toEqual(expect.arrayContaining(['loss', 'partition', 'crash', 'join']));
  expect(events.find(({ delay }) => delay).distribution.enum).toContain('pareto');
  const tier = schemaOf('scenario').anyOf[1].properties.tiers.items.properties;
  expect(tier.draw.properties.by.enum).toEqual(['popularity', 'uniform', 'most-popular', 'cooperative']);
});
