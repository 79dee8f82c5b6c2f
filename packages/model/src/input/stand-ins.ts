import type { z } from 'zod';

/**
 * A schema that reads its input by hand, for speed, shows nothing of its shape. This gives the plain schema that it
 * stands in for, to whoever looks at shapes.
 */
export const plainSchemaOf = new WeakMap<z.core.$ZodType, z.core.$ZodType>();
