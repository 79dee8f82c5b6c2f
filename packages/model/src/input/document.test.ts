import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { z } from 'zod';
import { InputError } from '../errors.ts';
import { check } from './check.ts';
import { readDocument, textDocument } from './document.ts';
import { fraction, id, list, mapOf, number, section, tagged } from './fields.ts';

const folder = mkdtempSync(join(tmpdir(), 'faircell-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

const schema = section({
  coveredBy: list(id),
  demand: mapOf(number),
  fault: tagged('kind', [section({ kind: z.literal('loss'), rate: fraction, to: id.optional() })]).optional(),
});

function read(content, name = 'in.yaml') {
  writeFileSync(join(folder, name), content);
  return check(schema, readDocument(join(folder, name)));
}

const clean = 'coveredBy: [Gare é, 007, 1.10]\ndemand:\n  F1: 2\n  f1: 3\nfault: { kind: loss, rate: 30% }\n';
const json =
  '{\n\t"coveredBy": ["Gare \\u00e9", "007", 1.10],\n\t"demand": {"F1": 2, "f1": 3e0},\n\t"fault": {"kind": "loss", "rate": 0.3, "to": null}\n}';

test.each(
  Object.entries({
    clean,
    'byte-order mark': `\ufeff${clean}`,
    'UTF-16': Buffer.from(`\ufeff${clean}`, 'utf16le'),
    'UTF-16 without a mark': Buffer.from(clean, 'utf16le'),
    'big-endian UTF-16': Buffer.from(`\ufeff${clean}`, 'utf16le').swap16(),
    CRLF: clean.replaceAll('\n', '\r\n'),
    CR: clean.replaceAll('\n', '\r'),
    'decomposed accents': clean.normalize('NFD'),
    'no-break spaces': clean.replaceAll('  ', '\u00a0\u00a0').replace(/(Gare|:) /g, '$1\u00a0'),
    'a code page in a comment': Buffer.concat([Buffer.from('# café\n', 'latin1'), Buffer.from(clean)]),
    'other spellings': clean.replace('coveredBy', 'Covered_by').replace('kind: loss', 'KIND: Loss').replace('%', ' %'),
    'an empty value': clean.replace('30%', '30%, to: '),
    'document marks': `---\n${clean}---\n`,
    'a merge key': clean.replace('  F1: 2', '  <<: [{ F1: 2, f1: 9 }, { F1: 8 }]'),
    'an alias': clean.replace('F1: 2', '<<: { f1: &n 2 }\n  F1: *n'),
    'JSON with tabs': json,
    'JSON with comments and a trailing comma': `// mine\n${json.replace('1.10]', '1.10, /* more */ ]')}`,
    'flow style': `{ ${clean.replace('\n  F1: 2\n  f1: 3', ' { F1: 2, f1: 3 }').replaceAll('\n', ', ')} }`,
  }),
)('%s gives the same as the clean file', (_name, content) => {
  expect(read(content)).toEqual({
    coveredBy: ['Gare é', '007', '1.10'],
    demand: new Map(Object.entries({ F1: 2, f1: 3 })),
    fault: { kind: 'loss', rate: 0.3 },
  });
});

test('a required list or mapping with no value is empty', () => {
  expect(read('coveredBy:\ndemand: ~\nfault: null')).toEqual({ coveredBy: [], demand: new Map() });
});

test.each(['in.yaml', 'in.json'])('long ids and __proto__ stay text in %s', (name) => {
  const text = `${name === 'in.yaml' ? '# YAML\n' : ''}{"coveredBy": [12345678901234567891], "demand": {"__proto__": 1}}`;
  expect(read(text, name)).toEqual({ coveredBy: ['12345678901234567891'], demand: new Map([['__proto__', 1]]) });
});

test.each([
  ['', 'in.yaml: the file is empty'],
  ['# nothing\n', 'in.yaml: the file is empty'],
  [Buffer.from(clean, 'latin1'), 'in.yaml:1:18: not UTF-8'],
  [Buffer.from('PK\x03\x04\0\0\0'), 'binary data'],
  [clean.replace('F1', 'f1'), 'in.yaml:4:3: duplicate key "f1"'],
  [clean.replace('F1', '"f1 "'), 'duplicate key "f1"'],
  [`${clean}Demand: {}`, '"Demand" is another spelling of "demand"'],
  [`${clean}__proto__: { a: 1 }`, 'unknown key "__proto__"'],
  [clean.replace('f1: 3', 'f1:'), 'in.yaml:4:3: demand.f1: must be a number'],
  [clean.replace('rate: 30%', 'Rate: 30').replaceAll('\n', '\r\n'), 'in.yaml:5:28: fault.rate: a bare 30'],
  [clean.replace('007', '“007”'), 'in.yaml:1:21: curly quotes'],
  [clean.replace('  F1', '\tF1'), /in.yaml:3:\d: tab/],
  [`${clean}---\n${clean}`, 'in.yaml:7:1: a second document'],
  ['- a: 1\n\tb: 2', 'tabs cannot indent'],
  [`\`\`\`yaml\n${clean}`, 'remove the ``` lines'],
  [clean.replace('30%', '2,5%'), 'decimal point'],
  ['a: &a [*a]', 'no complete &a'],
  [`a: ${'['.repeat(70)}${']'.repeat(70)}`, 'limit of 64 levels'],
])('refusal %#', (content, message) => expect(() => read(content)).toThrow(message));

test.each([
  [json.replace('"F1"', '"f1"'), 'in.json:3:22: duplicate key "f1"'],
  [json.replace('3e0', '"x"'), 'in.json:3:28: demand.f1: "x" is not a number'],
  [json.replace('2, ', '2 '), 'in.json:3:21: expected a comma or }'],
  [json.slice(0, -1), 'found the end of the file'],
])('JSON refusal %#', (content, message) => expect(() => read(content, 'in.json')).toThrow(message));

test('a folder and a missing file are named', () => {
  expect(() => readDocument(folder)).toThrow(`cannot read ${folder}: it is a folder`);
  expect(() => readDocument(join(folder, 'none'))).toThrow('no such file');
});

test('JSON reads as JSON.parse reads it, with scalars as text', () => {
  const asText = (_key, value) => (typeof value === 'object' ? value : String(value));
  const agrees = (value) => {
    const text = JSON.stringify([value], null, 1);
    expect(JSON.stringify(textDocument(text, 'in.json').value)).toBe(JSON.stringify(JSON.parse(text, asText)));
  };
  fc.assert(fc.property(fc.jsonValue({ stringUnit: 'binary' }), agrees), { seed: 1, numRuns: 300 });
});

test('a damaged file is read or refused, and never crashes', () => {
  const insert = fc.constantFrom(...'&a |*a|<<: |[|]|{|}|"|\\|: |- |? |\n|\t|!!x |~|,|#|---\n'.split('|'));
  const survives = (text, edits) => {
    const damaged = edits.reduce((so, [at, cut, more]) => so.slice(0, at) + more + so.slice(at + cut), text);
    try {
      return 'demand' in check(schema, textDocument(damaged, 'in'));
    } catch (error) {
      return error instanceof InputError;
    }
  };
  const edits = fc.array(fc.tuple(fc.nat(120), fc.nat(5), insert), { maxLength: 4 });
  const numRuns = Number(process.env.FUZZ_RUNS ?? 1000);
  fc.assert(fc.property(fc.constantFrom(clean, json), edits, survives), { seed: 1, numRuns });
});
