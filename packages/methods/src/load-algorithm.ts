import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf } from '@faircell/model';
import type { Algorithm } from './algorithm.ts';
import type { Method } from './method.ts';
import { methodNamed } from './methods.ts';
import { methodOf } from './plug-in.ts';

const MOST_VALUES_PER_SHARE = 64;

/** A built-in method by its name, or a plug-in by its path. */
export async function loadAlgorithm(name: string): Promise<Method> {
  return methodNamed(name) ?? loadPlugIn(name);
}

export async function loadPlugIn(path: string): Promise<Method> {
  if (!existsSync(path)) throw new InputError(`cannot load the algorithm ${path}: no such file`);
  let exported: Partial<Algorithm> | undefined;
  try {
    exported = (await import(/* @vite-ignore */ pathToFileURL(path).href)).default;
  } catch (error) {
    throw new InputError(`cannot load the algorithm ${path}: ${messageOf(error)}`);
  }
  if (typeof exported?.start !== 'function')
    throw new InputError(`${path}: its default export needs a start() function`);
  const { valuesPerShare = Number.NaN, onLoss, speaksToAll = false, paramNames = [] } = exported;
  if (!Number.isInteger(valuesPerShare) || valuesPerShare < 0 || valuesPerShare > MOST_VALUES_PER_SHARE) {
    throw new InputError(`${path}: valuesPerShare must be a whole number from 0 to ${MOST_VALUES_PER_SHARE}`);
  }
  if (onLoss !== undefined && onLoss !== 'wait' && onLoss !== 'proceed') {
    throw new InputError(`${path}: onLoss must be "wait" or "proceed", or be left out`);
  }
  if (typeof speaksToAll !== 'boolean')
    throw new InputError(`${path}: speaksToAll must be true or false, or be left out`);
  if (!Array.isArray(paramNames) || !paramNames.every((name) => typeof name === 'string'))
    throw new InputError(`${path}: paramNames must be a list of names, such as ["step"], or be left out`);
  return methodOf(exported as Algorithm);
}
