export { paperCharts } from './charts/paper.ts';
export { saveChart } from './charts/save.ts';
export { writeReport } from './write-report.ts';
