import { describe, expect, test } from 'vitest';
import { findDisagreement, loadCaseFiles, readRecording, recordedLines } from './recorded-case.ts';

for (const file of await loadCaseFiles()) {
  describe(file.name, () => {
    const recordedOutcome = readRecording(file);

    test('has one recorded line for each case', () => {
      expect(recordedLines(file)).toHaveLength(file.cases.length);
    });

    for (const recordedCase of file.cases) {
      test(recordedCase.name, async () => {
        expect(await findDisagreement(recordedCase, recordedOutcome(recordedCase))).toBeUndefined();
      });
    }
  });
}
