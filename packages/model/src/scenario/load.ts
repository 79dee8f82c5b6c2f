import { check } from '../input/check.ts';
import { type Document, readDocument } from '../input/document.ts';
import type { Scenario } from './scenario.ts';
import { explicitSchema } from './schema.ts';

export function loadScenario(path: string): Scenario {
  return parseScenario(readDocument(path));
}

export function parseScenario(document: Document): Scenario {
  const { version: _, ...scenario } = check(explicitSchema, document);
  return scenario;
}
