import type { StationSettings } from '@faircell/wire';
import { admm } from './admm.ts';
import type { Algorithm } from './algorithm.ts';
import { dqa } from './dqa.ts';
import { textbook } from './textbook.ts';

export const BUILT_IN_ALGORITHMS = ['dqa', 'textbook', 'admm'] as const;

export function builtInAlgorithm(name: string, settings: StationSettings): Algorithm | undefined {
  if (name === 'textbook' && settings.textbook) return textbook(settings.textbook) as Algorithm;
  if (name === 'dqa') return dqa as Algorithm;
  return name === 'admm' ? (admm as Algorithm) : undefined;
}
