import { InputError } from '@faircell/model';
import {
  amountColumns,
  filledColumns,
  hasWord,
  holdsNumbers,
  isIdColumn,
  isTimeColumn,
  labelsOf,
  meansRows,
  oneOf,
} from '../meanings.ts';
import { columnNamed, describeColumns, labelOf, type Warn } from '../table/table.ts';
import { folded } from '../words.ts';
import type { Places } from './places.ts';

const PLAIN_WEIGHTS = [
  /^(?:weights?|poids|gewicht|peso|waga)$/,
  /^(?:requests|demand|traffic|count|users|population|pop|einwohner|poblacion|populacao)$/,
];
const WEIGHT_WORDS = oneOf(
  'requests demand traffic trafic trafico verkehr users population einwohner poblacion populacao',
);
/** Numbers that describe a user's position, and are plainly no weight. */
const DETAILS = oneOf(
  'alt altitude elevation height z accuracy speed heading bearing user x y lat lon latitude longitude',
);

/** The column of weights, or none where each row counts once. `taken` are the columns that mean something else. */
export function weightColumn(
  { table, rowsAreUsers }: Places,
  taken: readonly number[],
  given: string | undefined,
  warn: Warn,
): number | undefined {
  if (given !== undefined) return meansRows(table, given) ? undefined : columnNamed(table, given, '--users-weight');
  const free = [...table.header.keys()].filter((column) => !taken.includes(column));
  const plain = PLAIN_WEIGHTS.flatMap((name) => free.filter((column) => name.test(folded(table.header[column]!))));
  const worded = amountColumns(table, WEIGHT_WORDS).filter((column) => free.includes(column));
  const column = plain[0] ?? (worded.length === 1 ? worded[0] : undefined);
  if (column !== undefined) {
    const others = [...new Set([...plain, ...worded])].filter((other) => other !== column);
    if (others.length > 0) {
      warn(
        `${table.name}: the weights are taken from ${labelOf(table, column)} and not ${labelsOf(table, others)}: see --users-weight`,
      );
    }
    return column;
  }
  const unexplained = filledColumns(table).filter(
    (other) =>
      !taken.includes(other) &&
      holdsNumbers(table, other) &&
      !(isIdColumn(table, other) || isTimeColumn(table, other) || hasWord(table, other, DETAILS)),
  );
  if (unexplained.length === 0) {
    if (!rowsAreUsers) warn(`${table.name}: found no column of traffic, so each row counts once: see --users-weight`);
    return undefined;
  }
  const doubt = `${table.name}: nothing says that ${labelsOf(table, unexplained)} is the traffic`;
  if (!rowsAreUsers) {
    throw new InputError(
      `${doubt}: give --users-weight COLUMN, or --users-weight rows to count each row once\n${describeColumns(table)}`,
    );
  }
  warn(`${doubt}, so each row counts as one user: see --users-weight`);
  return undefined;
}
