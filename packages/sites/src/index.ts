export { describeAccount } from './account.ts';
export { importSites } from './import.ts';
export { importOptionsSchema } from './options.ts';
export { jsonText, yamlText } from './scenario-text.ts';
export { counted, formatDistance } from './words.ts';
