import { seededRandom } from '@faircell/model';
import type { Params, StartContext } from './algorithm.ts';

/** What `start` is given at one station. The parameters are copied, since stations may share a process. */
export function startContext(stationId: string, seed: number, params: Params = {}): StartContext {
  return { params: { ...params }, random: seededRandom(seed, 'method', stationId) };
}
