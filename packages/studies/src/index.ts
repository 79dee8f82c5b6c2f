export type { Check } from './paper/check.ts';
export { meanCoverageNumber, PAPER_POINTS } from './paper/experiments.ts';
export { type FigureRow, figuresCsv } from './paper/figures.ts';
export { checkSample, reproduceFigures } from './paper/reproduce.ts';
export { type Assignment, type Cell, gridOf } from './sweep/grid.ts';
export * from './sweep/sweep.ts';
export { parseSeeds } from './sweep/values.ts';
