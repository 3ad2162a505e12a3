import path from 'node:path';
import { messageOf } from '../diagnostics/printable.ts';
import { inBackground } from '../export/background.ts';
import type { Blueprint } from './blueprint.ts';
import type { PipelineOptions } from './contract.ts';
import { loadPipelineText, readPipelineFile, type FileContent } from './plan/load.ts';

const POLL_MILLISECONDS = 400;

export interface FollowedFile {
  /** Of the first load. */
  readonly errors: readonly string[];
  stop(): void;
}

/**
 * Loads the file now, and again whenever its text changes. Reading it by name at each poll follows renames
 * and swapped symbolic links, and works on the file systems that send no events.
 */
export function followFile(
  file: string,
  { env, diagnostics: { reporter } }: Pick<PipelineOptions, 'env' | 'diagnostics'>,
  use: (blueprint: Blueprint) => void,
): FollowedFile {
  const directory = process.cwd();
  const absolute = path.resolve(file);
  let isRunning = false;
  let lastNotices: readonly string[] = [];

  function load(content: FileContent): readonly string[] {
    try {
      const { blueprint, errors, notices } = loadPipelineText(file, content, env, directory);
      if (!blueprint) return errors;
      use(blueprint);
      for (const notice of notices) if (!lastNotices.includes(notice)) reporter.report(notice);
      [isRunning, lastNotices] = [true, notices];
      return [];
    } catch (error) {
      return [`${file}: ${messageOf(error)}`];
    }
  }

  let loaded = readPipelineFile(absolute);
  let previous = loaded;
  function poll(): void {
    const current = readPipelineFile(absolute);
    // Half of a file can be valid and lack a rule, so a change counts only once it has held still.
    const isSettled = isSame(current, previous);
    previous = current;
    if (!isSettled || isSame(current, loaded)) return;
    loaded = current;
    const errors = load(current);
    const outcome = isRunning ? 'The last good pipeline stays in force' : 'Nothing is exported yet';
    reporter.report(
      errors.length === 0
        ? `Reloaded ${file}.`
        : [`Cannot reload ${file}. ${outcome}.`, ...errors].join('\n'),
    );
  }
  // In the background, or the fs instrumentation would make a span of every reading.
  const timer = setInterval(() => inBackground(poll), POLL_MILLISECONDS).unref();

  return { errors: load(loaded), stop: () => clearInterval(timer) };
}

function isSame(left: FileContent, right: FileContent): boolean {
  return left.text === right.text && left.problem === right.problem;
}
