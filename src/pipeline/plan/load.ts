import { Findings } from '../../config/pipeline-file/findings.ts';
import { parseSettings } from '../../config/pipeline-file/parse.ts';
import { readTextFile } from '../../config/pipeline-file/text-file.ts';
import { MAX_FILE_BYTES, type Environment } from '../../config/pipeline-file/variables.ts';
import { messageOf } from '../../diagnostics/printable.ts';
import type { Blueprint } from '../blueprint.ts';
import { readService } from './service.ts';

/** Has the text, or else why it could not be read. */
export interface FileContent {
  readonly text?: string;
  readonly problem?: string;
}

export interface LoadedFile {
  /** Absent if there is an error. */
  readonly blueprint?: Blueprint;
  readonly errors: readonly string[];
  readonly notices: readonly string[];
}

export function readPipelineFile(path: string): FileContent {
  try {
    return { text: readTextFile(path, MAX_FILE_BYTES) };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

/** `name` is what messages call the file, and relative paths in it start from `directory`. */
export function loadPipelineText(
  name: string,
  { text, problem }: FileContent,
  env: Environment,
  directory?: string,
): LoadedFile {
  if (text === undefined)
    return { errors: [`${name}: cannot read the pipeline file: ${problem}.`], notices: [] };
  const findings = new Findings(name, directory);
  const root = parseSettings(text, env, findings);
  const blueprint = root && readService(root, findings, env);
  root?.reportUnknownKeys();
  return {
    blueprint: findings.failed ? undefined : blueprint,
    errors: findings.errors(),
    notices: findings.notices(),
  };
}

export function loadPipelineFile(path: string, env: Environment): LoadedFile {
  return loadPipelineText(path, readPipelineFile(path), env);
}
