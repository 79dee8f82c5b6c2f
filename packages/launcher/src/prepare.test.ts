import { inlineDocument, loadScenario, parseScenario } from '@faircell/model';
import { DEFAULT_SETTINGS } from '@faircell/runs';
import { expect, test } from 'vitest';
import { casePath } from '../../../test/support/cases.ts';
import { fileWith } from '../../../test/support/testbed.ts';
import { experimentOn } from './prepare.ts';
import { warningsAbout } from './warnings.ts';

const still = loadScenario(casePath('two-stations'));
const regions = [{ coveredBy: ['a'], demand: { f1: 1 } }];
const frames = [{ at: '2min', demand: [{ f1: 2 }] }];
const moving = parseScenario(inlineDocument({ stations: [{ id: 'a', cache: ['f1'] }], regions, frames }, 'moving'));
const crash = { kind: 'crash', station: 'a', at: '1s', for: '1s', every: '10s' };

test("--param is another way to give the paper's parameters", async () => {
  const { settings } = await experimentOn(still, { algorithm: 'textbook', param: ['rho=1', 'rho=2'], alpha: 0.25 });
  expect(settings).toMatchObject({ rho: 2, alpha: 0.25, params: undefined });
});

test("a stored plug-in's parameters do not carry over to a built-in method", async () => {
  const earlier = { events: [], settings: { ...DEFAULT_SETTINGS, params: { rho: 7 } } };
  const { settings } = await experimentOn(still, { algorithm: 'textbook' }, earlier);
  expect([settings.params, settings.rho === 7]).toEqual([undefined, false]);
});

test('a plug-in that lists its parameters is given no others', async () => {
  const algorithm = fileWith('m.mjs', 'export default { valuesPerShare: 0, paramNames: ["step"], start() {} };');
  await expect(experimentOn(still, { algorithm, param: ['stpe=1'] })).rejects.toThrow('did you mean "step"');
});

test.each([
  [{ algorithm: 'textbook', param: ['alpha=2'] }, '--param alpha: must be at most 1'],
  [{ algorithm: 'textbook', param: ['rho=1'], rho: 2 }, 'give --rho or --param rho, not both'],
  [{ algorithm: 'textbook', param: ['roh=1'] }, 'did you mean "rho"'],
  [{ param: ['step=0,1'] }, 'write a decimal point'],
  [{ param: ['step='] }, 'needs a value'],
  [{ param: ['__proto__=1'] }, '--param: "__proto__=1"'],
  [{ eventList: [{ ...crash, times: 1e6 }] }, 'past the limit of 100,000 occurrences'],
])('%j is refused', (choices, message) => expect(experimentOn(still, choices)).rejects.toThrow(message));

test('an event without `times` recurs up to the timeout', async () => {
  // It begins at 1, 11 and 21 s.
  expect((await experimentOn(still, { eventList: [crash], timeout: 31_000 })).events).toMatchObject([{ times: 3 }]);
});

test('with frames the pace is 100 ms, and an event without `times` recurs up to the last frame', async () => {
  expect(await experimentOn(moving, { eventList: [crash], speed: 2 })).toMatchObject({
    settings: { paceMs: 100, speed: 2 },
    events: [{ times: 6 }],
  });
  expect((await experimentOn(moving, { pace: 0 })).settings.paceMs).toBe(0);
  expect((await experimentOn(still, {})).settings.paceMs).toBe(0);
});

test.each([
  [still, { speed: 60 }, 'no frames, so --speed does nothing'],
  [still, { timeout: 500, eventList: [crash] }, '"a crashed" begins at 1s, after the --timeout'],
  [moving, { speed: 600, eventList: [crash] }, '--speed does not change the times of events'],
  [moving, { loss: 0.1 }, '"10% loss on every link" is on no link'],
  [still, { eventList: [{ kind: 'partition', stations: ['a', 'b'] }] }, 'is on no link'],
])('what is seldom meant gets a warning: %#', async (scenario, choices, warning) => {
  expect(warningsAbout(await experimentOn(scenario, choices))).toEqual([expect.stringContaining(warning)]);
});

test('faults that do something get no warning', async () => {
  const eventList = [
    { kind: 'partition', stations: ['b'], oneWay: true },
    { kind: 'loss', rate: 1, to: 'a' },
  ];
  expect(warningsAbout(await experimentOn(still, { loss: 0.1, eventList }))).toEqual([]);
});
