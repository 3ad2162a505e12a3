// Prints the disagreements of the case files whose path contains an argument, or of all.
import { findDisagreement, loadCaseFiles, readRecording } from './recorded-case.ts';

let passed = 0;
let failed = 0;
for (const file of await loadCaseFiles(process.argv.slice(2))) {
  const recordedOutcome = readRecording(file);
  for (const recordedCase of file.cases) {
    const problem = await findDisagreement(recordedCase, recordedOutcome(recordedCase)).catch(
      (error: Error) => `threw ${error.stack?.split('\n', 3).join('\n')}`,
    );
    if (problem === undefined) {
      passed += 1;
    } else {
      failed += 1;
      process.stdout.write(`${file.name}: ${recordedCase.name}\n${problem.replace(/^/gm, '    ')}\n`);
    }
  }
}
process.stdout.write(`${passed} passed, ${failed} failed\n`);
process.exitCode = failed === 0 ? 0 : 1;
