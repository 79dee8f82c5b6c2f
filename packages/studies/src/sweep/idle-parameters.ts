import type { SweepSummary } from '@faircell/model';

/** The parameters whose values all gave the very same figures, as those of a mistyped name do. */
export function idleParameters({ parameters, cells }: SweepSummary): string[] {
  if (cells.some(({ runs, planned }) => runs < planned)) return [];
  return parameters.filter((_, at) => {
    const figuresByOthers = new Map<string, string>();
    const isSameAsSiblings = cells.every(({ values, ...figures }) => {
      const [others, own] = [JSON.stringify(values.toSpliced(at, 1)), JSON.stringify(figures)];
      if (!figuresByOthers.has(others)) figuresByOthers.set(others, own);
      return figuresByOthers.get(others) === own;
    });
    return isSameAsSiblings && figuresByOthers.size < cells.length;
  });
}
