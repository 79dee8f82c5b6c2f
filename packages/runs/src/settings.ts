import { resolve } from 'node:path';
import { METHOD_NAMES, methodNamed } from '@faircell/methods';
import { formatDuration, InputError, suggestion } from '@faircell/model';
import type { z } from 'zod';
import { DEFAULT_SETTINGS, type Settings } from './experiment.ts';
import type { settingsShape } from './settings-schema.ts';

export type WrittenSettings = { [Key in keyof typeof settingsShape]?: z.output<(typeof settingsShape)[Key]> };

/** `base`, changed where `written` has a value. */
export function applySettings(base: Settings, written: WrittenSettings): Settings {
  const algorithm = written.algorithm === undefined ? base.algorithm : algorithmName(written.algorithm);
  const onlyMode = methodNamed(algorithm)?.onLoss;
  if (onlyMode && written.onLoss && written.onLoss !== onlyMode)
    throw new InputError(`--on-loss ${written.onLoss} is not for ${algorithm}, which works only with ${onlyMode}`);
  // A method's only mode was nobody's choice, so it does not carry over to another method.
  const inherited = methodNamed(base.algorithm)?.onLoss ? DEFAULT_SETTINGS.onLoss : base.onLoss;
  return {
    algorithm,
    onLoss: onlyMode ?? written.onLoss ?? inherited,
    rho: written.rho ?? base.rho,
    alpha: written.alpha ?? base.alpha,
    epsilon: written.epsilon ?? base.epsilon,
    params: written.params ? { ...base.params, ...written.params } : base.params,
    seed: written.seed ?? base.seed,
    tolerance: written.tolerance ?? base.tolerance,
    timeoutMs: written.timeout ?? base.timeoutMs,
    maxRounds: written.maxRounds ?? base.maxRounds,
    paceMs: written.pace ?? base.paceMs,
    speed: written.speed ?? base.speed,
    deadAfterMs: written.deadAfter ?? base.deadAfterMs,
    logLevel: written.logLevel ?? base.logLevel,
  };
}

/** The settings as plain data, in the file format. */
export function settingsDocument({ timeoutMs, paceMs, deadAfterMs, ...others }: Settings): object {
  const timeout = timeoutMs === undefined ? undefined : formatDuration(timeoutMs);
  return { ...others, timeout, pace: formatDuration(paceMs), deadAfter: formatDuration(deadAfterMs) };
}

export function isPlugIn(algorithm: string): boolean {
  return !methodNamed(algorithm);
}

function algorithmName(text: string): string {
  const keyword = text.trim().toLowerCase();
  if (!isPlugIn(keyword)) return keyword;
  if (/[\\/]|\.[cm]?js$/.test(text)) return resolve(text);
  const known = `${METHOD_NAMES.join(', ')}, or the path of a .mjs file`;
  throw new InputError(`--algorithm: "${text}" is not one of ${known}${suggestion(text, METHOD_NAMES)}`);
}
