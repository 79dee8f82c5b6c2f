// Fails if one of vitest's JSON reports holds a test that did not run.
import { readFileSync } from 'node:fs';

const files = process.argv.slice(2).flatMap((report) => JSON.parse(readFileSync(report, 'utf8')).testResults);
for (const file of files) {
  for (const test of file.assertionResults.filter(({ status }) => status !== 'passed')) {
    console.error(`Every test must run, but this one is ${test.status}: ${file.name}: ${test.fullName}`);
    process.exitCode = 1;
  }
}
