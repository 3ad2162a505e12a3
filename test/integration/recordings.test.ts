import { afterAll, expect, test } from 'vitest';
import { liveLines, loadCaseFiles, recordedLines } from '../reference/recorded-case.ts';
import { Runner } from '../reference/runner.ts';

// Long enough for a first build of the Collector.
const TIME_LIMIT = 20 * 60_000;

const runner = await Runner.start();
afterAll(() => runner.stop());

for (const file of await loadCaseFiles()) {
  test(`the live reference still answers ${file.name} as recorded`, { timeout: TIME_LIMIT }, async () => {
    expect(await liveLines(file, runner)).toEqual(recordedLines(file));
  });
}
