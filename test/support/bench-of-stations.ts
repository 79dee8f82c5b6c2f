import { methodNamed, methodOf } from '@faircell/methods';
import { hash32 } from '@faircell/model';
import { Station } from '@faircell/station';

const LOG = { kind: 'log', weight: 1 };

/** a has 30 of its own and b has 10, and they share 60: the fair loads are 50 and 50. */
export const TWO_STATIONS = [
  { id: 'a', utility: LOG, fixedLoad: 30, buckets: [{ others: ['b'], demand: 60 }], diameter: 1 },
  { id: 'b', utility: LOG, fixedLoad: 10, buckets: [{ others: ['a'], demand: 60 }], diameter: 1 },
];

/** A demand is a number, or a list with one for each of its `timesMs`. */
function taskOf({ id, utility, diameter, fixedLoad, buckets, timesMs = [0] }, settings) {
  const topology = { id, utility, diameter, buckets: buckets.map(({ others }) => ({ others })) };
  const overTime = (demand) => timesMs.map((_, frame) => demand[frame] ?? demand);
  const demand = { timesMs, fixedLoad: overTime(fixedLoad), buckets: buckets.map((bucket) => overTime(bucket.demand)) };
  return { attempt: 1, seed: 1, topology, topologyRevision: hash32(JSON.stringify(topology)), demand, settings };
}

/** Bare state machines whose messages the test delivers or drops. Each takes a millisecond. */
export function stationsOnBench(stations, { algorithm = 'dqa', ...given } = {}) {
  const settings = { onLoss: 'wait', tolerance: 1e-6, paceMs: 0, deadAfterMs: 3000, ...given };
  const bench = { settings, nowMs: 0, stations: {}, inFlight: [], sent: [], story: [], drop: (_letter) => false };
  bench.start = (station) => {
    const outlet = {
      send(to, message, resent) {
        const letter = { from: station.id, to, message, resent };
        bench.sent.push(letter);
        bench.inFlight.push(letter);
        bench.onSend?.(letter);
      },
      tell(event) {
        bench.story.push({ station: station.id, atMs: bench.nowMs, ...event });
        bench.onTell?.(bench.story.at(-1));
      },
    };
    bench.stations[station.id] = new Station(
      taskOf(station, settings),
      methodNamed(algorithm) ?? methodOf(algorithm),
      outlet,
      bench.nowMs,
    );
    bench.stations[station.id].tick(bench.nowMs);
  };
  bench.assign = (station) => bench.stations[station.id].assign(taskOf(station, settings), bench.nowMs);
  bench.step = (milliseconds = 1) => {
    for (let step = 0; step < milliseconds; step++) {
      bench.nowMs++;
      for (const letter of bench.inFlight.splice(0)) {
        if (bench.drop(letter) || !bench.stations[letter.to]) continue;
        const reception = bench.stations[letter.to].receive(letter.message, bench.nowMs);
        bench.onReceive?.(letter, reception);
      }
      for (const station of Object.values(bench.stations)) station.tick(bench.nowMs);
    }
  };
  bench.settle = () => {
    const limitMs = bench.nowMs + 100_000;
    do bench.step();
    while (bench.nowMs < limitMs && !Object.values(bench.stations).every(({ settled }) => settled));
  };
  bench.loads = () => Object.values(bench.stations).map(({ table }) => table.own.load);
  bench.told = (kind) => bench.story.filter((event) => event.kind === kind);
  for (const station of stations) bench.start(station);
  return bench;
}
