import { csvLine, type RunSeries } from '@faircell/model';

export const SERIES_FILES = ['trace.csv', 'loads.csv', 'tracking.csv'] as const;

/** The text of each file. */
export function seriesTexts({ trace, loads, tracking }: RunSeries): Record<(typeof SERIES_FILES)[number], string> {
  const overload = tracking[0]?.overload === undefined ? [] : (['overload', 'evenOverload'] as const);
  return {
    'trace.csv': table(trace, ['timeMs', 'round', 'loadError', 'messages', 'bytes']),
    'loads.csv': table(loads, ['timeMs', 'station', 'load', 'servedLoad', 'optimalLoad']),
    'tracking.csv': table(tracking, ['timeMs', 'durationMs', 'misplaced', 'unserved', 'evenMisplaced', ...overload]),
  };
}

function table<Column extends string>(
  rows: Iterable<Partial<Record<NoInfer<Column>, string | number>>>,
  columns: readonly Column[],
): string {
  const lines = Array.from(rows, (row) => csvLine(columns.map((column) => row[column])));
  return csvLine(columns) + lines.join('');
}
