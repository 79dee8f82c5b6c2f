import { METHOD_NAMES, methodNamed } from '@faircell/methods';
import { seededRandom } from '@faircell/model';

/** The one ρ of `textbook` cannot suit these networks, whose buckets differ by many powers of ten. */
const METHODS = METHOD_NAMES.filter((name) => name !== 'textbook');
/** A process whose request was lost has repeated it and had its answer within this time. */
const LONGEST_SYNC_MS = 2500;

/** A network, a method and a schedule of faults that all heal, as files would have them. */
export function drawExperiment(seed) {
  const dice = diceOf(seed, 'swarm');
  const scenario = drawScenario(dice);
  const events = Array.from({ length: dice.whole(0, 5) }, () => drawEvent(dice, scenario));
  const algorithm = dice.pick(METHODS);
  const onLoss = methodNamed(algorithm).onLoss ?? diceOf(seed, 'on-loss').pick(['wait', 'proceed']);
  const settings = { algorithm, onLoss, seed };
  if (dice.chance(0.7)) return { scenario, events, settings };
  const moving = { speed: dice.pick([1, 1, 4]), paceMs: dice.pick([10, 100]) };
  return {
    scenario: { ...scenario, frames: drawFrames(dice, scenario) },
    events,
    settings: { ...settings, ...moving },
  };
}

/** For every other seed, what goes wrong between the stations and the coordinator. That heals too, but for the clocks. */
export function drawControlFaults(seed, { stations }) {
  const { chance, whole, pick, between } = diceOf(seed, 'control');
  if (chance(0.5)) return undefined;
  const slowestMs = pick([1, 50, 1000, 6000]);
  const loss = pick([0, 0.2, 0.6]);
  const troubleEndsMs = between(500, 12_000);
  const delaysMs = (nowMs) => {
    if (nowMs >= troubleEndsMs) return [1];
    const copies = chance(loss) ? 0 : pick([1, 1, 1, 2]);
    return Array.from({ length: copies }, () => between(0.1, slowestMs));
  };

  const processCount = whole(1, stations.length);
  const homes = stations.map(() => whole(1, processCount));
  const skewsMs = pick([[0], [0, 2000], [-1000, 1000], [-2000, -700, 0]]);
  const processes = [...new Set(homes)].map((home) => ({
    ids: stations.filter((_, index) => homes[index] === home).map(({ id }) => id),
    skewMs: pick(skewsMs),
  }));

  let lastMs = 0;
  const later = () => {
    lastMs += between(5, 6000);
    return lastMs;
  };
  const coordinatorOutages = Array.from({ length: whole(0, 2) }, () => ({ fromMs: later(), toMs: later() }));
  const healedAtMs = Math.max(troubleEndsMs + slowestMs, lastMs) + LONGEST_SYNC_MS;
  return { processes, delaysMs, coordinatorOutages, healedAtMs };
}

function diceOf(seed, purpose) {
  const random = seededRandom(seed, purpose);
  const chance = (probability) => random() < probability;
  const whole = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (options) => options[whole(0, options.length - 1)];
  const between = (low, high) => low * (high / low) ** random();
  const some = (options, count) => [...new Set(Array.from({ length: count }, () => pick(options)))];
  return { chance, whole, pick, between, some };
}

/** Demand rises and falls, and in some frames it is gone from single regions or from all of one station's. */
function drawFrames({ chance, whole, pick, between }, { stations, regions }) {
  let atMs = 0;
  return Array.from({ length: whole(1, 4) }, () => {
    atMs += Math.round(between(50, 3000));
    const deserted = chance(0.4) ? pick(stations).id : undefined;
    const demand = regions.map(({ coveredBy, demand: { f1, f2 } }) => {
      const factor = coveredBy.includes(deserted) ? 0 : pick([0, 0.1, 1, 1, 1.001, 5]);
      return { f1: factor * f1, f2: factor * f2 };
    });
    return { at: `${atMs}ms`, demand };
  });
}

function drawScenario({ chance, whole, pick, between, some }) {
  const ids = Array.from({ length: whole(2, 14) }, (_, index) => `s${index}`);
  const shape = pick(['random', 'random', 'chain', 'near-tie', 'uneven']);
  const unit = pick([1, 1, 1e-6, 1e8]);
  const weight = () => pick([1, 2, between(0.5, 4)]);
  const utilities = [
    () => ({ kind: 'log', weight: weight() }),
    () => ({ kind: 'alpha-fair', alpha: 2, weight: weight() }),
    () => ({ kind: 'soft-limit', limit: unit * between(100, 3000), weight: weight() }),
  ];
  const mixed = () =>
    chance(0.5) ? pick(utilities)() : { kind: 'alpha-fair', alpha: between(0.5, 3), weight: weight() };
  const plain = () => ({ kind: 'log' });
  // A soft limit has a scale of its own, and utilities of different kinds are comparable only near a unit of 1.
  const choices =
    shape === 'uneven'
      ? [plain, utilities[0], utilities[1]]
      : [plain, plain, ...utilities, ...(unit === 1 ? [mixed] : [])];
  const utility = shape === 'near-tie' ? plain : pick(choices);
  const cache = () => (shape === 'random' ? pick([['f1'], ['f1'], ['f2'], ['f1', 'f2'], ['f1', 'f2'], []]) : ['f1']);
  const stations = ids.map((id) => ({ id, cache: cache(), utility: utility() }));

  const size = () => (shape === 'uneven' ? between(1e-9, 1e12) : unit * between(1, 300));
  const region = (coveredBy, f1) => ({ coveredBy, demand: { f1, f2: chance(0.3) ? 0 : size() } });
  const chain = (demand) => ids.slice(1).map((id, index) => region([ids[index], id], demand()));
  const scattered = (count, demand) => Array.from({ length: count }, () => region(some(ids, whole(1, 5)), demand()));
  if (shape === 'chain') return { stations, regions: [...chain(size), ...scattered(1, size)] };
  if (shape !== 'near-tie') return { stations, regions: scattered(whole(1, 3 * ids.length), size) };
  const sliver = unit * between(1e-2, 100);
  const slivers = () => sliver * between(0.3, 3);
  const own = ids.map((id) => region([id], unit * 1e5 + sliver * whole(0, 3)));
  return { stations, regions: [...own, ...(chance(0.5) ? chain(slivers) : scattered(ids.length, slivers))] };
}

function drawEvent({ chance, whole, pick, between, some }, { stations, regions }) {
  const ids = stations.map(({ id }) => id);
  const ms = (low, high) => `${Math.round(between(low, high))}ms`;
  const at = chance(0.2) ? 0 : ms(1, 8000);
  const timing = { at, for: chance(0.5) ? ms(5, 3000) : ms(3000, 12_000) };
  const station = pick(ids);
  const other = pick(ids.filter((id) => id !== station));
  const onLinks = { ...timing, ...pick([{}, {}, { station }, { from: station }, { from: station, to: other }]) };
  // A change to the scenario may also last.
  const change = chance(0.5) ? timing : { at };
  const region = whole(0, regions.length - 1);
  return pick([
    () => ({ kind: 'loss', rate: pick([0.05, 0.3, 0.6, 0.9, 1]), ...onLinks }),
    () => ({ kind: 'burst-loss', rate: pick([0.1, 0.5]), length: whole(2, 30), ...onLinks }),
    () => ({
      kind: 'delay',
      delay: ms(1, 5000),
      distribution: pick(['constant', 'uniform', 'normal', 'exponential', 'pareto']),
      reorder: chance(0.5),
      ...onLinks,
    }),
    () => ({ kind: pick(['duplicate', 'corrupt']), rate: pick([0.1, 0.5, 1]), ...onLinks }),
    () => ({ kind: 'rate-limit', perSecond: between(2, 500), queue: whole(0, 30), ...onLinks }),
    () => ({ kind: 'partition', stations: some(ids, whole(1, 5)), oneWay: chance(0.5), ...timing }),
    () => ({ kind: pick(['crash', 'crash', 'pause', 'slow', 'leave']), station, ...timing }),
    () => ({ kind: 'restart', station, at }),
    () => ({
      kind: 'demand',
      region,
      file: 'f1',
      value: regions[region].demand.f1 * pick([0, 0.01, 0.5, 1.0001, 3, 50]),
      ...change,
    }),
    () => ({ kind: 'cache', station, files: pick([[], ['f1'], ['f1', 'f2']]), ...change }),
  ])();
}

/** The scenario once everything has healed and demand stands still, worked out here and not by the code under test. */
export function healedScenario({ scenario, events }) {
  const { frames = [], ...healed } = structuredClone(scenario);
  for (const [region, demand] of frames.at(-1)?.demand.entries() ?? []) healed.regions[region].demand = demand;
  const lasting = events
    .filter((event) => !event.for)
    .sort((a, b) => Number.parseInt(a.at, 10) - Number.parseInt(b.at, 10));
  for (const { kind, region, value, station, files } of lasting) {
    if (kind === 'demand') healed.regions[region].demand.f1 = value;
    if (kind === 'cache') healed.stations.find(({ id }) => id === station).cache = files;
  }
  return healed;
}
