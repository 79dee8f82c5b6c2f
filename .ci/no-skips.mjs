// Fails if vitest's JSON report holds a test that did not run.
import { readFileSync } from 'node:fs';

const { testResults } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
for (const file of testResults) {
  for (const test of file.assertionResults.filter(({ status }) => status !== 'passed')) {
    console.error(`Every test must run, but this one is ${test.status}: ${file.name}: ${test.fullName}`);
    process.exitCode = 1;
  }
}
