import { eventListSchema, eventsFileSchema } from '@faircell/faults';
import { compactSchema, discSchema, explicitSchema, field, plainSchemaOf } from '@faircell/model';
import { z } from 'zod';
import { resultSchema, solutionSchema } from './result.ts';

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** The draft that editors know best. */
const DRAFT = 'http://json-schema.org/draft-07/schema#';

const STARTS_WITH_NUMBER = '^\\s*[+\u2212-]?\\.?\\d';

// To zod these fields are all "text or number", and their rules are code. A narrower field inherits from its base.
const hints = z
  .registry<Record<string, unknown>>()
  .add(field.number, { pattern: STARTS_WITH_NUMBER })
  .add(field.positive, { exclusiveMinimum: 0 })
  .add(field.nonNegative, { minimum: 0 })
  .add(field.wholeNumber, { multipleOf: 1 })
  .add(field.count, { minimum: 1 })
  .add(field.formatVersion, { enum: [1, '1'] })
  .add(field.fraction, {
    description: 'A share, such as 30% or 0.3',
    pattern: STARTS_WITH_NUMBER,
    minimum: 0,
    maximum: 1,
  })
  .add(field.durationMs, {
    description: 'A duration with its unit, such as 50ms, 2s or 1min',
    pattern: STARTS_WITH_NUMBER,
    minimum: 0,
    maximum: 0,
  });

/** What a file may hold. Keys that a later release adds to a result are allowed. */
function written(schema: z.core.$ZodType): JsonSchema {
  const { $schema: _, ...converted } = z.toJSONSchema(schema, {
    target: 'draft-7',
    io: 'input',
    metadata: hints,
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }) => {
      const plain = plainSchemaOf.get(zodSchema);
      if (plain) Object.assign(jsonSchema, written(plain));
      const { _zod } = zodSchema;
      if (_zod.def.type === 'map')
        Object.assign(jsonSchema, { type: 'object', additionalProperties: written(_zod.def.valueType) });
    },
  });
  return converted;
}

/** Where `anyOf` would report the errors of both, this reports those of the one that was meant. */
function either(test: JsonSchema, passed: JsonSchema, failed: JsonSchema): JsonSchema {
  // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword.
  return { if: test, then: passed, else: failed };
}

/** By file name. */
export function jsonSchemas(): Record<string, JsonSchema> {
  const { required, ...discs } = written(discSchema);
  // A generated scenario may leave out what the disc form needs.
  const discsOrTiers = { ...discs, anyOf: [{ required }, { required: ['tiers'] }] };
  return {
    'scenario.json': {
      $schema: DRAFT,
      title: 'faircell scenario',
      // With `anyOf`, an editor offers the keys of all forms in a file that is still empty.
      anyOf: [written(explicitSchema), discsOrTiers, written(compactSchema)],
    },
    'events.json': {
      $schema: DRAFT,
      title: 'faircell events',
      anyOf: [written(eventListSchema), written(eventsFileSchema)],
    },
    'result.json': {
      $schema: DRAFT,
      title: 'faircell result',
      ...either({ required: ['outcome'] }, written(resultSchema), written(solutionSchema)),
    },
  };
}
