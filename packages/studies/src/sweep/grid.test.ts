import { expect, test } from 'vitest';
import { gridOf } from './grid.ts';
import { parseSeeds, parseValues } from './values.ts';

test.each([
  ['0, 10% ,0.5', ['0', '10%', '0.5']],
  ['0..30%:10%,95%', ['0%', '10%', '20%', '30%', '95%']],
  ['0..0.3:0.1', ['0', '0.1', '0.2', '0.3']],
  ['10ms..35ms:10ms', ['10ms', '20ms', '30ms']],
  ['[f1],[f1, f2],{kind: log, weight: 2}', ['[f1]', '[f1, f2]', '{kind: log, weight: 2}']],
  ['../a.yaml,b.yaml', ['../a.yaml', 'b.yaml']],
])('%s is a list of values', (text, values) => expect(parseValues(text)).toEqual(values));

test.each([
  ['1,,2', 'empty value'],
  ['1,1', 'listed twice'],
  ['10ms..1s:10ms', 'mixes units'],
  ['5..1', 'must go upward'],
  ['0..1:0', 'must go upward'],
  ['0..0.9', 'needs a smaller step'],
  ['0..1e12', 'more than 100,000'],
])('%s is refused', (text, cause) => expect(() => parseValues(text)).toThrow(cause));

test('seeds are a count, a list or a range', () => {
  expect(['3', '7,9', '7..7'].map(parseSeeds)).toEqual([[1, 2, 3], [7, 9], [7]]);
  expect(() => parseSeeds('0')).toThrow('at least 1');
  expect(() => parseSeeds('1.5')).toThrow('not a whole number');
});

test('a grid crosses the lists with the variants', () => {
  const { parameters, cells } = gridOf(['loss=0,10%'], ['algorithm=dqa on-loss=wait', 'relaxed: algorithm=admm'], 1);
  expect(parameters).toEqual(['loss', 'variant']);
  expect(cells.map(({ values }) => values.join())).toEqual(['0,dqa wait', '0,relaxed', '10%,dqa wait', '10%,relaxed']);
  expect(cells[2].assignments).toEqual([
    ['loss', '10%'],
    ['algorithm', 'dqa'],
    ['on-loss', 'wait'],
  ]);
});

test('a grid refuses a name set twice, a missing value and too many runs', () => {
  expect(() => gridOf(['loss=0,1'], ['loss=0.5'], 1)).toThrow('loss is set twice');
  expect(() => gridOf(['loss'], [], 1)).toThrow('--vary loss: "loss" must be a name, = and a value');
  expect(() => gridOf(['rho=1..1000'], [], 1000)).toThrow('1,000,000 runs');
});

test('variants are titled with the names in which they differ', () => {
  const variants = ['algorithm=dqa pace=1s on-loss=wait', 'algorithm=admm pace=1s'];
  expect(gridOf(['loss=0,1'], variants, 1).titles).toEqual(['loss', 'algorithm, on-loss']);
});
