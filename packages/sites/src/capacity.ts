import { InputError, quoted } from '@faircell/model';
import type { Ledger } from './ledger.ts';
import { angleColumns, type Located } from './located.ts';
import { hasWord, oneOf } from './meanings.ts';
import { numberReader } from './numbers.ts';
import type { ImportOptions } from './options.ts';
import { cellAt, columnNamed, labelOf, type Warn } from './table/table.ts';

/** The sum over a station's rows that give one. */
export interface Capacity {
  requests: number;
  rows: number;
  /** The first cell that gave none. */
  unusable?: string;
}

export interface Capacities {
  column: number;
  description: string;
  /** A station's capacity with that of one more of its rows. */
  add(cells: readonly string[], earlier: Capacity | undefined): Capacity;
  /** Each site's capacity. What is missing is recorded. */
  settle(sites: readonly { capacity?: Capacity; line: number }[], ledger: Ledger): (number | undefined)[];
}

const OTHER_UNITS = oneOf('[kmgt]?(?:bps|bit|bits|b|byte|bytes) [kmg]hz erl erlangs? prbs?');

export function findCapacities(located: Located, options: ImportOptions, warn: Warn): Capacities | undefined {
  if (options.capacityColumn === undefined) return undefined;
  const { table, positions } = located;
  const column = columnNamed(table, options.capacityColumn, '--capacity-column');
  const label = labelOf(table, column);
  const numberIn = numberReader(table, [column], options.decimal, angleColumns(positions));
  if (hasWord(table, column, OTHER_UNITS)) {
    warn(`${table.name}: ${label} is taken for requests: give the demand in the same unit with --requests`);
  }
  return {
    column,
    description: `${label}, in requests`,
    add(cells, earlier = { requests: 0, rows: 0 }) {
      const cell = cellAt(cells, column);
      const requests = numberIn(cell);
      if (!(requests > 0 && requests < 1e90)) return { unusable: cell, ...earlier };
      return { ...earlier, requests: earlier.requests + requests, rows: earlier.rows + 1 };
    },
    settle(sites, ledger) {
      if (sites.every(({ capacity }) => !capacity?.rows)) {
        throw new InputError(`${table.name}: --capacity-column: ${label} holds no plain number above zero`);
      }
      return sites.map(({ capacity, line }) => {
        const { requests, rows, unusable } = capacity!;
        if (rows > 1) ledger.record('changed', 'capacity is the sum of the rows at this position', line);
        if (unusable !== undefined) {
          const outcome = rows > 0 ? 'in one of the rows at this position' : 'so the station has no limit';
          ledger.record('changed', `no capacity above zero, ${outcome}`, line, () => quoted(unusable));
        }
        return rows > 0 ? Number(requests.toPrecision(12)) : undefined;
      });
    },
  };
}
