import { admm } from './admm.ts';
import { dqa } from './dqa.ts';
import type { Method } from './method.ts';
import { momentum } from './momentum.ts';
import { textbook } from './textbook.ts';

/** The built-in methods. To add one, write its file and name it here. */
export const METHODS = {
  dqa: dqa as Method,
  textbook: textbook as Method,
  admm: admm as Method,
  momentum: momentum as Method,
};

export type MethodName = keyof typeof METHODS;

export const METHOD_NAMES = Object.keys(METHODS) as readonly MethodName[];

export const DEFAULT_METHOD: MethodName = 'dqa';

/** Undefined for any other name, such as the path of a plug-in. */
export function methodNamed(name: string): Method | undefined {
  return Object.hasOwn(METHODS, name) ? METHODS[name as MethodName] : undefined;
}
