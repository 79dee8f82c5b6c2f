import { readFileSync } from 'node:fs';
import { bucketsOf, frameTimesOf, inlineDocument, loadScenario, parseScenario } from '@faircell/model';
import { appendSample } from '@faircell/wire';
import { describe, expect, test } from 'vitest';
import { casePath } from '../../../test/support/cases.ts';
import { Measures } from './measures.ts';

function worldOf(source, revision = 1) {
  const scenario = typeof source === 'string' ? loadScenario(source) : parseScenario(inlineDocument(source, 'test'));
  return {
    stations: scenario.stations,
    topologyRevisions: scenario.stations.map(() => revision),
    frameTimesMs: frameTimesOf(scenario),
    buckets: bucketsOf(scenario),
    down: new Set(),
    crashed: new Set(),
    scenario: () => scenario,
  };
}

const crashing = (world, ...stations) => ({ ...world, down: new Set(stations), crashed: new Set(stations) });

function rowsOf(...samples) {
  const rows = [];
  for (const sample of samples)
    appendSample(rows, { round: 0, load: 0, sent: 0, bytes: 0, topologyRevision: 1, ...sample });
  return rows;
}

const near = (mean, worst) => ({ mean: expect.closeTo(mean, 9), worst: expect.closeTo(worst, 9) });

/** a has 30 to itself, b has 10, and they share 60. The optimum is 50 each, and an even split gives 60 and 40. */
function pair({ a, b, ...rest } = {}) {
  return worldOf({
    stations: [
      { id: 'a', cache: ['f'], ...a },
      { id: 'b', cache: ['f'], ...b },
    ],
    regions: [
      { coveredBy: ['a'], demand: { f: 30 } },
      { coveredBy: ['a', 'b'], demand: { f: 60 } },
      { coveredBy: ['b'], demand: { f: 10 } },
    ],
    ...rest,
  });
}

/** The pair, on the optimum from time 0. */
function settledPair(world) {
  const measures = new Measures(world, 1e-6);
  measures.addSamples(0, rowsOf({ timeMs: 0, load: 50, amounts: [20] }));
  measures.addSamples(1, rowsOf({ timeMs: 0, load: 50, amounts: [40] }));
  return measures;
}

describe('worked by hand', () => {
  test('demand is split in proportion to y, or evenly, and means are weighted by time', () => {
    const measures = new Measures(pair({ a: { capacity: 55 } }), 1e-6);
    measures.addSamples(0, rowsOf({ timeMs: 100, amounts: [5] }, { timeMs: 400, amounts: [20] }));
    measures.addSamples(1, rowsOf({ timeMs: 100, amounts: [1] }, { timeMs: 400, amounts: [40] }));
    measures.measureUpTo(1000);
    // a serves 60 for 100 ms, then 30 + 50 for 300 ms, then 50.
    expect(measures.tracking(1000)).toEqual({
      durationMs: 1000,
      misplaced: near(0.1 * 0.1 + 0.3 * 0.3, 0.3),
      unserved: near(0, 0),
      overload: near(0.1 * 0.05 + 0.3 * 0.25, 0.25),
      baselines: { even: { misplaced: near(0.1, 0.1), unserved: near(0, 0), overload: near(0.05, 0.05) } },
    });
  });

  test('an outage of a millisecond shows, and the station comes back with nothing', () => {
    const world = pair();
    const measures = settledPair(world);
    measures.addWorld(crashing(world, 0), 5000);
    measures.addWorld(world, 5001);
    measures.addSamples(0, rowsOf({ timeMs: 5011, load: 50, amounts: [20] }));
    measures.measureUpTo(10_000);
    // For 10 ms after its return, a serves only its own 30.
    expect(measures.tracking(10_000)).toMatchObject({ unserved: near(0.3e-4, 0.3), misplaced: near(0.2e-3, 0.2) });
    const { loads, tracking } = measures.series(10_000);
    expect([...loads].filter(({ timeMs }) => timeMs === 5000)).toEqual([
      { timeMs: 5000, station: 'a', load: 0, servedLoad: 0, optimalLoad: 0 },
      { timeMs: 5000, station: 'b', load: 50, servedLoad: 70, optimalLoad: 70 },
    ]);
    expect(tracking.filter(({ unserved }) => unserved > 0)).toMatchObject([{ timeMs: 5000, durationMs: 1 }]);
  });

  test('an outage that is noticed afterwards counts from its start', () => {
    const measures = settledPair(pair());
    measures.measureUpTo(100);
    measures.addOutage(1, 200, 700);
    measures.measureUpTo(1000);
    expect(measures.tracking(1000).unserved).toEqual(near(0.05, 0.1));
  });

  test('amounts keep their buckets when the topology changes, even those of a station that has not heard', () => {
    const stations = (cache) => [...'abc'].map((id) => ({ id, cache: id === 'c' ? cache : ['f'] }));
    const regions = [
      { coveredBy: ['a', 'c'], demand: { f: 20 } },
      { coveredBy: ['a', 'b'], demand: { f: 40 } },
    ];
    const measures = new Measures(worldOf({ stations: stations([]), regions }), 1e-6);
    measures.addSamples(0, rowsOf({ timeMs: 0, amounts: [10] }, { timeMs: 20, amounts: [30] }));
    measures.addSamples(1, rowsOf({ timeMs: 0, amounts: [30] }));
    measures.addWorld(worldOf({ stations: stations(['f']), regions }, 2), 10);
    measures.measureUpTo(30);
    const servedAt = (time) => [...measures.series(30).loads].filter(({ timeMs }) => timeMs === time);
    expect(servedAt(10).map(({ servedLoad }) => servedLoad)).toEqual([20, 30, 10]);
    expect(servedAt(30).map(({ servedLoad }) => servedLoad)).toEqual([30, 20, 10]);
  });

  test('closest-available follows the positions, among the holders that are up', () => {
    const disc = (id, x) => ({ id, x, y: 0, radius: 100, cache: ['f1'] });
    const world = worldOf({
      stations: [disc('a', 0), disc('b', 30), disc('c', 50), disc('far', 1000)],
      catalog: { files: 1 },
      requests: 90,
      users: [
        { x: 10, y: 0, weight: 1 },
        { x: 28, y: 0, weight: 2 },
      ],
    });
    const measures = new Measures(world, 1e-6);
    measures.addWorld(crashing(world, 0), 100);
    measures.addWorld(crashing(world, 1), 200);
    measures.measureUpTo(400);
    // Loads of 30, 60, 0 against 30 each; then 90, 0 against 45 each; then 30, 60 against 45 each.
    const { misplaced } = measures.tracking(400).baselines['closest-available'];
    expect(misplaced).toEqual(near((1 / 3 + 1 / 2 + 2 / 6) / 4, 1 / 2));
  });

  test('a level is reached when the error last comes within it, with what had been sent by then', () => {
    const measures = new Measures(pair(), 0.005);
    const loads = [70, 54, 50.2, 52, 50.4, 50.1];
    const samplesOf = (loadAt) =>
      loads.map((load, round) => ({
        round,
        timeMs: 10 * round,
        load: loadAt(load),
        amounts: [0],
        // A new process takes over in round 4, and counts from 0.
        sent: round < 4 ? round : round - 3,
        bytes: 100 * (round < 4 ? round : round - 3),
      }));
    measures.addSamples(0, rowsOf(...samplesOf((load) => load)));
    measures.addSamples(1, rowsOf(...samplesOf((load) => 100 - load)));
    measures.measureUpTo(100);
    expect(measures.reached()).toEqual([
      { loadError: 0.1, round: 1, timeMs: 10, messages: 2, bytes: 200 },
      { loadError: 0.01, round: 4, timeMs: 40, messages: 8, bytes: 800 },
      { loadError: 0.005, round: 5, timeMs: 50, messages: 10, bytes: 1000 },
    ]);
    expect(measures.series(100).trace[3]).toEqual({
      timeMs: 30,
      round: 3,
      loadError: expect.closeTo(0.04, 12),
      messages: 6,
      bytes: 600,
    });
  });
});

/** The pair, with a's own demand rising from 30 to 60 in ten seconds, and b's falling from 30 to 0. */
const drifting = () =>
  pair({
    regions: [
      { coveredBy: ['a'], demand: { f: 30 } },
      { coveredBy: ['a', 'b'], demand: { f: 140 } },
      { coveredBy: ['b'], demand: { f: 30 } },
    ],
    frames: [{ at: '10s', demand: [{ f: 60 }, { f: 140 }, {}] }],
  });

/** Rounds that are exactly right at the moment when they are made. */
function perfectRounds(station, paceMs, untilMs = 10_000) {
  const times = Array.from({ length: untilMs / paceMs + 1 }, (_, round) => round * paceMs);
  const amountAt = (timeMs) => 70 + (station === 0 ? -0.003 : 0.003) * Math.min(timeMs, 10_000);
  return times.map((timeMs, round) => ({ round, timeMs, load: 100, sent: round, amounts: [amountAt(timeMs)] }));
}

describe('under moving demand', () => {
  test.each([5, 100, 1000])('perfect rounds every %d ms misplace what drifts in half that time', (paceMs) => {
    const measures = new Measures(drifting(), 1e-6);
    for (const station of [0, 1]) measures.addSamples(station, rowsOf(...perfectRounds(station, paceMs, 12_000)));
    measures.measureUpTo(12_000);
    const perMs = 0.003 / 200;
    const { durationMs, misplaced } = measures.tracking(12_000);
    expect(durationMs).toBe(10_000);
    expect(misplaced.mean / ((perMs * paceMs) / 2)).toBeCloseTo(1, 6);
    expect(misplaced.worst / (perMs * paceMs)).toBeCloseTo(1, 1);
    // The moments of loads.csv favour no part of a round either.
    const rows = [...measures.series(12_000).loads].filter(({ timeMs }) => timeMs < 10_000);
    const distance = rows.reduce((sum, row) => sum + Math.abs(row.servedLoad - row.optimalLoad), 0) / rows.length;
    expect(distance / 200 / misplaced.mean).toBeCloseTo(1, 1);
  });

  test('late reports and a restart change nothing, and a history that is too short is declared', () => {
    const deliver = (measures, station, fromMs, toMs) =>
      measures.addSamples(
        station,
        rowsOf(...perfectRounds(station, 100).filter(({ timeMs }) => timeMs >= fromMs && timeMs < toMs)),
      );
    const prompt = new Measures(drifting(), 1e-6);
    for (const station of [0, 1]) deliver(prompt, station, 0, 10_001);
    prompt.measureUpTo(10_000);

    const first = new Measures(drifting(), 1e-6);
    deliver(first, 0, 0, 6000);
    deliver(first, 1, 0, 2000);
    deliver(first, 1, 2000, 4050);
    first.measureUpTo(4050);
    const second = new Measures(drifting(), 1e-6, JSON.parse(JSON.stringify(first.memory())));
    for (const station of [0, 1]) deliver(second, station, 1000, 10_001);
    second.measureUpTo(10_000);

    expect(second.tracking(10_000).misplaced.mean).toBeCloseTo(prompt.tracking(10_000).misplaced.mean, 12);
    expect(second.tracking(10_000).unobservedMs).toBeUndefined();
    const forgetful = new Measures(drifting(), 1e-6, first.memory());
    deliver(forgetful, 0, 7000, 10_001);
    expect(forgetful.tracking(10_000).unobservedMs).toBe(3000);
    const [resumed, whole] = [second, prompt].map((measures) => measures.series(10_000));
    expect(resumed.trace.map(({ messages }) => messages)).toEqual(whole.trace.map(({ messages }) => messages));
    expect([...resumed.loads].map(({ timeMs }) => timeMs)).toEqual([...whole.loads].map(({ timeMs }) => timeMs));
  });

  test("rush-hour's optimum and even split are those of the reference", () => {
    const reference = JSON.parse(readFileSync(casePath('rush-hour.reference'), 'utf8'));
    const world = worldOf(casePath('rush-hour'));
    const measures = new Measures(world, 1e-6);
    for (const [time, expected] of Object.entries(reference.optimalLoadsAtMs)) {
      measures.measureUpTo(Number(time));
      const rows = [...measures.series(Number(time)).loads].slice(-world.stations.length);
      for (const { station, optimalLoad } of rows) expect(optimalLoad / expected[station]).toBeCloseTo(1, 8);
    }
    const { misplaced, baselines } = measures.tracking(60_000);
    expect(baselines.even.misplaced.mean).toBeCloseTo(reference.evenMisplacedMean, 4);
    expect(misplaced.mean).toBeCloseTo(baselines.even.misplaced.mean, 12);
  });
});

test('the series stay bounded, and a long rest erases nothing', () => {
  const world = pair();
  const measures = settledPair(world);
  for (let outage = 1; outage <= 2100; outage++) {
    measures.addWorld(crashing(world, 0), 100 * outage);
    measures.addWorld(world, 100 * outage + 50);
  }
  measures.measureUpTo(400_000);
  const busy = measures.series(400_000);
  expect(busy.trace.length).toBeLessThanOrEqual(4001);
  expect(busy.tracking.length).toBeLessThanOrEqual(1000);
  expect([...busy.loads].length).toBeLessThanOrEqual(2 * 1000);
  const unservedMs = busy.tracking.reduce((sum, { unserved, durationMs }) => sum + unserved * durationMs, 0);
  expect(unservedMs).toBeCloseTo(2100 * 50 * 0.3, 3);

  measures.addSamples(0, rowsOf({ timeMs: 1e9, load: 50, amounts: [20] }));
  measures.measureUpTo(1e9);
  expect([...measures.series(1e9).loads].length).toBeGreaterThanOrEqual([...busy.loads].length);
});
