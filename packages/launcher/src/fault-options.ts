import { DISTRIBUTIONS } from '@faircell/faults';
import { field, formatDuration, InputError, textDocument } from '@faircell/model';
import { z } from 'zod';

export const faultFlagsShape = {
  loss: field.fraction.optional(),
  burst: field.number.refine((length) => length >= 1, 'must be at least 1').optional(),
  delay: field.durationMs.optional(),
  jitter: field.durationMs.optional(),
  distribution: field.keyword(DISTRIBUTIONS).optional(),
  reorder: field.yesNo.optional(),
  duplicate: field.fraction.optional(),
  corrupt: field.fraction.optional(),
  rateLimit: field.positive.optional(),
  events: field.text.optional(),
  event: z.array(z.string()).optional(),
};

export type FaultFlags = z.output<z.ZodObject<typeof faultFlagsShape>>;

/** The link faults that the flags ask for, as a file would have them. */
export function linkFaultsOf({
  loss,
  burst,
  delay,
  jitter,
  distribution,
  reorder,
  duplicate,
  corrupt,
  rateLimit,
}: FaultFlags): object[] {
  if (burst !== undefined && loss === undefined) throw new InputError('--burst needs --loss');
  const delayed = delay !== undefined || jitter !== undefined;
  if ((distribution || reorder) && !delayed)
    throw new InputError(`${reorder ? '--reorder' : '--distribution'} needs --delay`);
  const spread = {
    ...(jitter !== undefined && { jitter: formatDuration(jitter) }),
    ...(distribution && { distribution }),
    ...(reorder && { reorder }),
  };
  return [
    loss !== undefined &&
      (burst === undefined ? { kind: 'loss', rate: loss } : { kind: 'burst-loss', rate: loss, length: burst }),
    delayed && { kind: 'delay', delay: formatDuration(delay ?? 0), ...spread },
    duplicate !== undefined && { kind: 'duplicate', rate: duplicate },
    corrupt !== undefined && { kind: 'corrupt', rate: corrupt },
    rateLimit !== undefined && { kind: 'rate-limit', perSecond: rateLimit },
  ].filter((fault) => fault !== false);
}

/** The braces may be left out. */
export function inlineEvents({ event = [] }: FaultFlags): unknown[] {
  return event.map((text) => textDocument(text.trimStart().startsWith('{') ? text : `{${text}}`, '--event').value);
}
