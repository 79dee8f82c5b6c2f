import { field } from '@faircell/model';
import { LOG_LEVELS } from '@faircell/wire';
import { paramsField } from './params.ts';

/** The settings as users write them, in flags and in a run's settings.json. */
export const settingsShape = {
  algorithm: field.text.optional(),
  onLoss: field.keyword(['wait', 'proceed']).optional(),
  rho: field.positive.optional(),
  alpha: field.positive.refine((alpha) => alpha <= 1, 'must be at most 1').optional(),
  epsilon: field.positive.optional(),
  params: paramsField.optional(),
  seed: field.wholeNumber.optional(),
  tolerance: field.number
    .refine((value) => value >= 1e-10 && value < 1, 'must be at least 1e-10 and below 1')
    .optional(),
  timeout: field.durationMs.refine((ms) => ms > 0, 'must be greater than zero').optional(),
  maxRounds: field.count.optional(),
  pace: field.durationMs.optional(),
  speed: field.positive.refine((speed) => speed >= 1e-6 && speed <= 1e9, 'must be from 1e-6 to 1e9').optional(),
  deadAfter: field.durationMs.refine((ms) => ms >= 3000, 'must be at least 3s, which is three heartbeats').optional(),
  logLevel: field.keyword(LOG_LEVELS).optional(),
};

export const settingsFileSchema = field.section({
  version: field.formatVersion,
  faircell: field.text,
  command: field.text,
  ...settingsShape,
});
