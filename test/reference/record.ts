// Records the reference's outcomes for the case files whose path contains an argument, or for all.
import { liveLines, loadCaseFiles, recordedLines, writeRecording } from './recorded-case.ts';
import { Runner } from './runner.ts';

const files = await loadCaseFiles(process.argv.slice(2));
const runner = await Runner.start();
try {
  for (const file of files) {
    const before = new Set(recordedLines(file));
    const lines = await liveLines(file, runner);
    writeRecording(file, lines);
    const changed = lines.filter((line) => !before.has(line)).length;
    process.stdout.write(`${file.name}: ${lines.length} cases, ${changed} new or changed\n`);
  }
} finally {
  runner.stop();
}
