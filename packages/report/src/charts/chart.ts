import type { Cell } from '@faircell/model';
import type { TopLevelSpec } from 'vega-lite';

/** A picture, and the numbers that it shows. */
export interface Drawing {
  spec: TopLevelSpec;
  /** Its CSV file. The first row names the columns. */
  table: Cell[][];
}

export interface Chart extends Drawing {
  /** Of its files, without their endings. */
  name: string;
  /** For the report's page. It is never part of the picture, since a paper has captions of its own. */
  caption: string;
}

/** One plot of a picture, or a layer of one. */
export type Panel = Extract<TopLevelSpec, { vconcat: unknown }>['vconcat'][number];
export type Layer = Extract<TopLevelSpec, { layer: unknown }>['layer'][number];

/** How a field of the data is placed along x or y. */
export type Position = Extract<NonNullable<Extract<Layer, { mark: unknown }>['encoding']>['x'], { sort?: unknown }>;
