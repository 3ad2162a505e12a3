// The record, replay and verify flow. Each `*.cases.ts` file under test/ exports a list of cases
// by default; the reference's outcomes are kept beside it in `*.recorded.txt`, one line a case.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { LOAD_ERROR, PANIC, RUN_ERROR } from './outcome.ts';
import type { Runner } from './runner.ts';

export interface Difference {
  /** Words that occur in the row of docs/differences.md that gives the reason. */
  row: string;
  /** Our outcome, which is held just as exactly as a recorded one. */
  ours: string;
}

export interface RecordedCase {
  /** Unique in its file. */
  name: string;
  /** The reference's outcome: one line, usually from `describeChanges` or `describeAnswer`. */
  reference(runner: Runner): Promise<string>;
  /** Our outcome in the same form. It must not need Go. */
  ours(): string | Promise<string>;
  differs?: Difference;
}

export interface CaseFile {
  /** The path under test/. */
  name: string;
  recordingPath: string;
  cases: RecordedCase[];
}

// As in the reference, also for cases that do not go through `our-engine.ts`.
process.env.TZ = 'UTC';

const TEST_FOLDER = join(import.meta.dirname, '..');
const SEPARATOR = '\t=> ';

const keyOf = ({ name }: RecordedCase): string => name.replace(/[\0-\x1f]/g, encodeURIComponent);

async function loadCaseFile(path: string): Promise<CaseFile> {
  const name = relative(TEST_FOLDER, path);
  const cases = ((await import(pathToFileURL(path).href)) as { default: RecordedCase[] }).default;
  const keys = new Set<string>();
  for (const key of cases.map(keyOf)) {
    if (keys.has(key)) throw new Error(`${name} has this case twice: ${key}`);
    keys.add(key);
  }
  return { name, recordingPath: path.replace(/\.cases\.ts$/, '.recorded.txt'), cases };
}

/** The case files whose path contains one of the filters, or all of them. */
export function loadCaseFiles(filters: string[] = []): Promise<CaseFile[]> {
  const paths = readdirSync(TEST_FOLDER, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.cases.ts'))
    .map((name) => join(TEST_FOLDER, name))
    .filter(
      (path) =>
        filters.length === 0 ||
        filters.some((filter) => join('test', relative(TEST_FOLDER, path)).includes(filter)),
    );
  if (paths.length === 0) throw new Error(`No *.cases.ts file matches ${filters.join(' or ')}`);
  return Promise.all(paths.sort().map(loadCaseFile));
}

/** Looks up the recorded outcome of each case of a file. */
export function readRecording(file: CaseFile): (recordedCase: RecordedCase) => string | undefined {
  const outcomes = new Map(recordedLines(file).map((line) => line.split(SEPARATOR) as [string, string]));
  return (recordedCase) => outcomes.get(keyOf(recordedCase));
}

export function recordedLines({ recordingPath }: CaseFile): string[] {
  if (!existsSync(recordingPath)) return [];
  return readFileSync(recordingPath, 'utf8').split(/\r?\n/).filter(Boolean);
}

/** Asks the live reference for the lines of a file's recording. */
export async function liveLines(file: CaseFile, runner: Runner): Promise<string[]> {
  const lines: string[] = [];
  for (const recordedCase of file.cases) {
    const outcome = await recordedCase.reference(runner);
    if (!/^[^\r\n]+$/.test(outcome)) throw new Error(`The outcome of ${recordedCase.name} is not one line`);
    lines.push(keyOf(recordedCase) + SEPARATOR + outcome);
  }
  return lines;
}

export function writeRecording(file: CaseFile, lines: string[]): void {
  writeFileSync(file.recordingPath, `${lines.join('\n')}\n`);
}

function isListed({ row }: Difference): boolean {
  const table = readFileSync(join(TEST_FOLDER, '../docs/differences.md'), 'utf8').split('\n');
  return row !== '' && table.some((line) => line.startsWith('|') && line.includes(row));
}

/** Runs our side of a case, and says what is wrong with it, if anything. */
export async function findDisagreement(
  recordedCase: RecordedCase,
  recorded: string | undefined,
): Promise<string | undefined> {
  const { differs } = recordedCase;
  if (recorded === undefined) return 'not recorded yet: run `npm run reference:record`';
  if (differs && !isListed(differs)) return `docs/differences.md has no row with "${differs.row}"`;
  if (differs?.ours === recorded) return 'marked as a difference, but the reference agrees';

  const ours = await recordedCase.ours();
  if (differs) return ours === differs.ours ? undefined : `listed:    ${differs.ours}\nours:      ${ours}`;
  // Where the Collector crashes, we report an error.
  const agrees = recorded === PANIC ? [LOAD_ERROR, RUN_ERROR].includes(ours) : ours === recorded;
  return agrees ? undefined : `reference: ${recorded}\nours:      ${ours}`;
}
