import { InputError } from '@faircell/model';
import type { Ledger } from '../ledger.ts';
import type { Crs, Point } from '../position/crs.ts';
import type { Row, Table, Warn } from '../table/table.ts';
import type { Step } from '../time/timeline.ts';

/** Where requests come from at each step: from users' positions, or else from the stations' own discs. */
export interface Spread {
  users?: Point[];
  /** Its weights are by the index of a user, or else of a station. */
  steps: Step[];
  /** What was simplified, for the summary. */
  note?: string;
}

/** What the rows of a users' table stand for: positions, polygons or stations. */
export interface Places {
  table: Table;
  columns: number[];
  /** The columns that can prove a decimal mark for the others. */
  angleColumns: number[];
  description: string;
  /** What the summary calls the rows that are kept, and one place. */
  words: { kept: string; place: string };
  /** Whether a row stands for one user, where no column gives its weight. */
  rowsAreUsers: boolean;
  /** A row's place, as a function that keeps it and gives its index. A row that has none is recorded. */
  find(row: Row, ledger: Ledger): { keep(): number; share?: number } | undefined;
  spread(steps: Step[], warn: Warn): Spread;
  /** What the file holds instead, for when no row is left. */
  hints(): string[];
}

export function checkSamePlane(table: Table, users: Crs, sites: Crs): void {
  if ((users.kind === 'local') === (sites.kind === 'local')) return;
  throw new InputError(
    `${table.name}: the users are in ${users.name} and the sites in ${sites.name}: name the grid with --crs or --users-crs`,
  );
}
