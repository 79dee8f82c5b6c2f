import { InputError } from '../errors.ts';
import { check, problemAt } from '../input/check.ts';
import { type Document, readDocument } from '../input/document.ts';
import { discSchema } from './disc-schema.ts';
import { expand } from './expand.ts';
import type { Scenario } from './scenario.ts';
import { explicitSchema } from './schema.ts';
import { checkExplicitSize, type Refuse } from './size.ts';

/** What a generated scenario may leave out. */
const PAPER_SETTING = { window: { width: 2500, height: 2500 }, catalog: { files: 6, zipf: 1 }, requests: 10_000 };

export function loadScenario(path: string): Scenario {
  return parseScenario(readDocument(path));
}

/** Any of the three forms, as the explicit one. */
export function parseScenario(document: Document): Scenario {
  const has = (key: string): boolean => Object.hasOwn(Object(document.value), key);
  const refuse: Refuse = (path, message) => {
    throw new InputError(problemAt(document, path, message));
  };
  const discKey = ['tiers', 'catalog', 'requests'].find(has);
  if (discKey && has('regions')) refuse([discKey], `a scenario with "regions" is explicit, and takes no "${discKey}"`);
  if (!discKey && (has('regions') || !has('window'))) {
    const { version: _, ...scenario } = check(explicitSchema, document);
    checkExplicitSize(scenario, refuse);
    return scenario;
  }
  const value = has('tiers') ? { ...PAPER_SETTING, ...(document.value as object) } : document.value;
  return expand(check(discSchema, { ...document, value }), refuse);
}
