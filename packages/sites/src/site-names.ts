import { cleanText } from '@faircell/model';
import type { ImportOptions } from './options.ts';
import { columnLike, columnNamed, type Table } from './table/table.ts';

const SITE = '(?:site|station|standort|stacji|estacao|estacion|emplazamiento|tower|bts|support)';
const KEY = '(?:id|code|ref|no|nr|num|number|numero|codigo)';
const NAME = '(?:name|nom|nombre|nome|nazwa|naam|bezeichnung|label|title)';
const ID_COLUMNS = [new RegExp(`^(?:${SITE}${KEY}|${KEY}${SITE})$`), /^(?:id|opref)$/];
const NAME_COLUMNS = [
  new RegExp(`^(?:${SITE}${NAME}|${NAME}(?:du|de|del|da|do)?${SITE})$`),
  new RegExp(`^${NAME}$`),
  new RegExp(`^${SITE}$`),
  /^(?:address|adresse|direccion|endereco|adres|indirizzo|lokalizacja|locadd)$/,
  /^(?:commune|city|ort|municipio|miejscowosc)$/,
];
const LONGEST_NAME = 120;

export function findTextColumns(
  table: Table,
  { id, name, tierColumn }: ImportOptions,
): Record<'id' | 'name' | 'tier', number | undefined> {
  return {
    id: id === undefined ? columnLike(table, ID_COLUMNS) : columnNamed(table, id, '--id'),
    name: name === undefined ? columnLike(table, NAME_COLUMNS) : columnNamed(table, name, '--name'),
    tier: tierColumn === undefined ? undefined : columnNamed(table, tierColumn, '--tier-column'),
  };
}

export function oneLine(cell: string): string {
  return [...cleanText(cell.slice(0, 4 * LONGEST_NAME).replace(/[\s\p{Cc}]+/gu, ' '))]
    .slice(0, LONGEST_NAME)
    .join('')
    .trim();
}

/** A missing id becomes s1, s2 and so on by its place, and a repeated one gets -2, -3. */
export function uniqueIds(given: readonly string[]): string[] {
  const taken = new Set(given);
  const uses = new Map<string, number>();
  return given.map((id, index) => {
    const base = id || `s${index + 1}`;
    let use = uses.get(base) ?? 0;
    let unique = base;
    if (id && use === 0) use = 1;
    else {
      do unique = ++use === 1 ? base : `${base}-${use}`;
      while (taken.has(unique));
    }
    if (id) uses.set(base, use);
    taken.add(unique);
    return unique;
  });
}

/** Gives names that differ only in case the spelling that came first. */
export function firstSpelling(): (name: string) => string {
  const spellings = new Map<string, string>();
  return (name) => {
    const key = name.toLowerCase();
    if (!spellings.has(key)) spellings.set(key, name);
    return spellings.get(key)!;
  };
}
