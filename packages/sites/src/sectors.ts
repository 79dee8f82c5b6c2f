import { hasWord, labelsOf, oneOf } from './meanings.ts';
import { cellAt, type Table } from './table/table.ts';

const BEAM_WORDS = oneOf('beamwidth beam hbw hpbw aperture ouverture offnungswinkel');
const DIRECTION_WORDS =
  oneOf(`a[sz]imuth?s? azymut acimut azimute az azm bearing heading orientation hauptstrahlrichtung
  sectors? sektor secteur setor азимут`);

/** Notices antennas that serve one direction, which a scenario's discs cannot show. */
export function sectorWatch(table: Table): { see(cells: readonly string[]): void; warning(): string | undefined } {
  const named = (words: RegExp): number[] => [...table.header.keys()].filter((column) => hasWord(table, column, words));
  const columns = [...new Set([...named(DIRECTION_WORDS), ...named(BEAM_WORDS)])];
  let hasSectors = false;
  return {
    see(cells) {
      if (hasSectors) return;
      const values = columns.map((column) => cellAt(cells, column));
      hasSectors = values.some((value) => /[1-9]/.test(value)) && !values.some((value) => /^(?:360|omni)/i.test(value));
    },
    warning: () =>
      hasSectors
        ? `${table.name}: sectors became whole discs: a station covers every direction, whatever its azimuth (${labelsOf(table, columns)})`
        : undefined,
  };
}
