export { meanCoverageNumber, PAPER_POINTS } from './paper/experiments.ts';
export { type FigureRow, figuresCsv } from './paper/figures.ts';
export { reproduceFigures } from './paper/reproduce.ts';
