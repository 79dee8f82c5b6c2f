import type { Table } from '../table/table.ts';
import { checkAxes, chooseCrs, doubtOf } from './axes.ts';
import { onlySource, settleOrder } from './choose.ts';
import { type Crs, resolveCrs, WGS84 } from './crs.ts';
import { flaggedSource, type PositionOptions } from './flags.ts';
import { degreesReader, metresReader, positionReader, type ReadPoint } from './reader.ts';
import { describeSource } from './sources.ts';

export interface Positions {
  read: ReadPoint;
  crs: Crs;
  columns: number[];
  description: string;
  /** What was assumed, where the file could mean something else. */
  doubt?: string;
}

/** Settles where the positions are and what they mean, or says which flag would. */
export async function findPositions(table: Table, options: PositionOptions): Promise<Positions> {
  const { prefix } = options;
  const given = options.crs === undefined ? undefined : await resolveCrs(options.crs, `${prefix}crs`);
  const expected = given ?? options.usualGrid;
  const chosen = flaggedSource(table, options) ?? onlySource(table, options, (expected ?? WGS84).kind !== 'degrees');
  const source = chosen.orderedBy === 'nothing' ? settleOrder(table, chosen, options) : chosen;
  const declared = source.crs ?? (source.form === 'points' ? table.crs : undefined);
  const crs = chooseCrs(
    table,
    source,
    options,
    given ?? (declared ? await resolveCrs(declared, table.name) : undefined),
  );
  const raw = (crs.kind === 'degrees' ? degreesReader : metresReader)(table, source, options);
  checkAxes(table, source, crs, raw, options);
  return {
    read: positionReader(table, raw, crs),
    crs,
    doubt: doubtOf(table, source, crs, raw, options),
    columns: [...new Set([...source.north, ...source.east])],
    description: `${describeSource(table, source, crs.kind === 'degrees')}, in ${crs.name}`,
  };
}
