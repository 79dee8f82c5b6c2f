export { savePaperCharts } from './charts/paper.ts';
export { readTrace } from './run/read-series.ts';
export { summaryRows, tallyOf } from './sweep/summary-table.ts';
export { writeReport } from './write-report.ts';
