import type { Marginal, Utility } from '@faircell/model';
import type { StartContext } from './algorithm.ts';
import type { Table, TableShape } from './table.ts';

/**
 * A way of splitting shared demand, as a station runs it. The built-in ones are written against the table, and a
 * plug-in's `Algorithm` is wrapped into one.
 */
export interface Method<BucketState = unknown> extends TableShape {
  /** A few words for help texts and menus. */
  description: string;
  /** Set by a method that works one way only. Otherwise `--on-loss` decides. */
  onLoss?: 'wait' | 'proceed';
  /** The names that `--param` may give. A plug-in that leaves this out is given any. */
  paramNames?: readonly string[];
  /** The scale of its water level, if that is not log U′. */
  marginalOf?(utility: Utility): Marginal;
  /** Called once for each life of a station. Each call of the result is one round: it sets `amount` and `say`. */
  start(context: StartContext): (table: Table<BucketState>) => void;
}
