import { InputError } from '../errors.ts';
import { check, problemAt } from '../input/check.ts';
import { type Document, hasKey, readDocument } from '../input/document.ts';
import { tidy } from '../input/tidy.ts';
import { discSchema } from './disc-schema.ts';
import { expand } from './expand.ts';
import { fromExplicit } from './explicit.ts';
import { compactSchema, explicitSchema } from './explicit-schema.ts';
import { withValues } from './override.ts';
import type { Scenario } from './scenario.ts';
import { checkBucketSizes, checkExplicitSize, type Refuse } from './size.ts';

/** The paper's window, catalog and demand, which a generated scenario may leave out. */
export const PAPER_SETTING = {
  window: { width: 2500, height: 2500 },
  catalog: { files: 6, zipf: 1 },
  requests: 10_000,
};

export function loadScenario(path: string): Scenario {
  return parseScenario(readDocument(path));
}

/** Any of the three forms, as the explicit one. */
export function parseScenario(document: Document): Scenario {
  const has = (key: string): boolean => hasKey(document, key);
  const refuse: Refuse = (path, message) => {
    throw new InputError(problemAt(document, path, message));
  };
  const discKey = ['tiers', 'requests'].find(has);
  if (discKey && has('regions')) refuse([discKey], `a scenario with "regions" is explicit, and takes no "${discKey}"`);
  const isExplicit = has('regions') || !(discKey || has('catalog') || has('window'));
  const scenario = isExplicit
    ? fromExplicit(has('catalog') ? check(compactSchema, document) : check(explicitSchema, document))
    : expand(check(discSchema, withDefaults(document)), refuse);
  if (isExplicit) checkExplicitSize(scenario, refuse);
  checkBucketSizes(scenario, refuse);
  return scenario;
}

/** The document with what a generated scenario may leave out filled in, so that a part of that can be changed. */
export function withDefaults(document: Document): Document {
  if (!hasKey(document, 'tiers')) return document;
  const missing = Object.entries(PAPER_SETTING).filter(([key]) => !hasKey(document, key));
  return withValues(
    document,
    missing.map(([key, value]) => [[key], value]),
  );
}

/** Whether its seed decides where stations are or what they cache, and not just the sampling. */
export function isDrawn(document: Document): boolean {
  const parsed = discSchema.safeParse(tidy(discSchema, document.value));
  return hasKey(document, 'tiers') || Boolean(parsed.data?.stations.some(({ cache }) => !cache));
}
