import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';

const folder = fileURLToPath(new URL('../cases/', import.meta.url));

/** Scenarios whose optimal loads were computed outside this project: by CVXOPT, a max-flow method or a formula. */
export const ALL_CASES = readdirSync(folder)
  .filter((name) => name.endsWith('.loads.json'))
  .map((name) => name.replace('.loads.json', ''));

/** Large or badly conditioned networks. They are too slow to run under every fault, or with a process for each station. */
export const HARD_CASES = ['hexagons-100', 'nearly-linear', 'road-100', 'stadium-24', 'umbrella-200', 'uneven-weights'];

export const CASES = ALL_CASES.filter((name) => !HARD_CASES.includes(name));

export const casePath = (name) => `${folder}${name}.json`;
export const optimalLoads = (name) => JSON.parse(readFileSync(`${folder}${name}.loads.json`, 'utf8'));

export function expectLoads(stations, expected, tolerance = 1e-6) {
  expect(stations.map(({ id }) => id).sort()).toEqual(Object.keys(expected).sort());
  for (const { id, load } of stations) {
    expect(Math.abs(load - expected[id]) / (expected[id] || 1), `load of ${id}`).toBeLessThanOrEqual(tolerance);
  }
}

/** Every cached region-file is met by stations that hold it, and the routes add up to the loads. */
export function expectFeasibleRouting(result, name, tolerance = 1e-6) {
  const { stations, regions } = JSON.parse(readFileSync(casePath(name), 'utf8'));
  const holds = (id, region, file) =>
    regions[region].coveredBy.includes(id) && stations.find((station) => station.id === id).cache.includes(file);
  const routed = new Map();
  const loads = Object.fromEntries(stations.map(({ id }) => [id, 0]));
  for (const { region, file, station, amount } of result.routing) {
    expect(amount > 0 && holds(station, region, file)).toBe(true);
    routed.set(`${region} ${file}`, (routed.get(`${region} ${file}`) ?? 0) + amount);
    loads[station] += amount;
  }
  regions.forEach(({ coveredBy, demand }, region) => {
    for (const [file, requests] of Object.entries(demand)) {
      const expected = coveredBy.some((id) => holds(id, region, file)) ? requests : 0;
      expect(Math.abs((routed.get(`${region} ${file}`) ?? 0) - expected)).toBeLessThanOrEqual(tolerance * expected);
    }
  });
  expectLoads(result.stations, loads, tolerance);
}
