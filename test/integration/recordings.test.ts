import { afterAll, expect, test } from 'vitest';
import { liveLines, loadCaseFiles, recordedLines } from '../reference/recorded-case.ts';
import { Runner } from '../reference/runner.ts';

// Long enough for a first build of the Collector.
const TIME_LIMIT = 20 * 60_000;

// Now and then the Collector exports less than it was sent before it shuts down. A changed answer differs every time.
const ATTEMPTS = 3;

const runner = await Runner.start();
afterAll(() => runner.stop());

for (const file of await loadCaseFiles()) {
  test(`the live reference still answers ${file.name} as recorded`, { timeout: TIME_LIMIT }, async () => {
    const recorded = recordedLines(file);
    let live = await liveLines(file, runner);
    for (let attempt = 1; attempt < ATTEMPTS && live.join() !== recorded.join(); attempt++) {
      const again = await liveLines(file, runner);
      live = live.map((line, index) => (line === recorded[index] ? line : again[index]));
    }
    expect(live).toEqual(recorded);
  });
}
