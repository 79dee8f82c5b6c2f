// Times simulated rounds through the library of any build: node time-rounds.mjs LIBRARY SCENARIO OPTIONS SHORT LONG.
// A short run is taken from a long one, which leaves the rounds without the set-up and the result.
import { pathToFileURL } from 'node:url';

const [library, path, options, shortMs, longMs] = process.argv.slice(2);
const { loadScenario, simulate } = await import(pathToFileURL(library).href);
const scenario = await loadScenario(path);

async function timed(untilMs) {
  const before = process.cpuUsage();
  const { rounds } = await simulate(scenario, { ...JSON.parse(options), timeout: `${untilMs}ms` });
  const { user, system } = process.cpuUsage(before);
  return { rounds, cpuMs: (user + system) / 1000 };
}

// The first run warms the compiler up.
await timed(shortMs);
const [short, long] = [await timed(shortMs), await timed(longMs)];
const roundMs = (long.cpuMs - short.cpuMs) / (long.rounds - short.rounds);
console.log(JSON.stringify({ roundMs, rounds: long.rounds, wholeMs: long.cpuMs }));
