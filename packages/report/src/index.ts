export { paperCharts } from './charts/paper.ts';
export { saveChart } from './charts/save.ts';
export type { SweepCell, SweepSummary } from './sweep/summary.ts';
export { writeReport } from './write-report.ts';
