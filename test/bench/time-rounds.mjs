// Times simulated rounds through the library of any build:
//   node --expose-gc time-rounds.mjs LIBRARY SCENARIO OPTIONS SHORT_MS LONG_MS
// A short run is taken from a long one, which leaves the rounds without the set-up and the result.
import { pathToFileURL } from 'node:url';

const [library, path, options, shortMs, longMs] = process.argv.slice(2);
const { loadScenario, simulate } = await import(pathToFileURL(library).href);
const scenario = await loadScenario(path);

async function timed(untilMs) {
  // Otherwise a run pays for the garbage of the one before it.
  globalThis.gc();
  const before = process.cpuUsage();
  const { rounds } = await simulate(scenario, { ...JSON.parse(options), timeout: `${untilMs}ms` });
  const { user, system } = process.cpuUsage(before);
  return { rounds, cpuMs: (user + system) / 1000 };
}

// The first runs warm the compiler up, and the noise of a shared machine only ever adds time.
const quickest = (runs) => runs.reduce((best, run) => (run.cpuMs < best.cpuMs ? run : best));
const [shorts, longs] = [[], []];
for (let repeat = 0; repeat < 3; repeat++) {
  longs.push(await timed(longMs));
  shorts.push(await timed(shortMs));
}
const [short, long] = [quickest(shorts), quickest(longs)];
console.log(JSON.stringify({ roundMs: (long.cpuMs - short.cpuMs) / (long.rounds - short.rounds) }));
