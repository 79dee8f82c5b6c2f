export { readTrace } from '@faircell/runs';
export { savePaperCharts } from './charts/paper.ts';
export { summaryRows, tallyOf } from './sweep/summary-table.ts';
export { writeReport } from './write-report.ts';
