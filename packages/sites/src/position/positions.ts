import type { Table } from '../table/table.ts';
import { checkAxes, chooseCrs, doubtOf } from './axes.ts';
import { onlySource, settleOrder } from './choose.ts';
import { type Crs, WGS84 } from './crs.ts';
import { flaggedSource, type PositionOptions } from './flags.ts';
import { headerUnit, scaled } from './header-units.ts';
import { degreesReader, metresReader, positionReader, type ReadPoint } from './reader.ts';
import { describeSource } from './sources.ts';
import { resolveCrs } from './systems/resolve.ts';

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
    given ?? (declared ? await resolveCrs(declared, `${prefix}crs`, table.name) : undefined),
  );
  const unit = headerUnit(table, source, crs);
  const raw = scaled(
    (crs.kind === 'degrees' ? degreesReader : metresReader)(table, source, options),
    unit?.factor ?? 1,
  );
  const from = unit && unit.factor !== 1 ? `${unit.symbol}, converted to ` : '';
  checkAxes(table, source, crs, raw, options);
  return {
    read: positionReader(table, raw, crs),
    crs,
    doubt: doubtOf(table, source, crs, raw, options),
    columns: [...new Set([...source.north, ...source.east])],
    description: `${describeSource(table, source, crs.kind === 'degrees')}, in ${from}${crs.name}`,
  };
}
