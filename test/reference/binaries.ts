import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const programs = {
  runner: { module: 'current', folder: 'runner' },
  collector: { module: 'current', folder: 'collector' },
  routing: { module: 'routing', folder: '.' },
};

export type Program = keyof typeof programs;

/** The gates behind which the Collector keeps parts of OTTL that we always offer. */
export const OTTL_GATES = [
  'ottl.functions.enableLambda',
  'pkg.ottl.enableDynamicMapKeys',
  'pkg.ottl.functions.enableExperimental',
  'processor.transform.enableExperimentalFunctions',
  'transform.flatten.logs',
];

const cacheFolder = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'org-otel-reference');
const builds = new Map<Program, Promise<string>>();

function hashOfSources(moduleFolder: string, sourceFolder: string): string {
  const sources = readdirSync(sourceFolder).filter((name) => name.endsWith('.go'));
  const hash = createHash('sha256').update(readFileSync(join(moduleFolder, 'go.mod')));
  for (const name of sources.sort()) hash.update(readFileSync(join(sourceFolder, name)));
  return hash.digest('hex').slice(0, 16);
}

async function build(program: Program): Promise<string> {
  const moduleFolder = join(import.meta.dirname, programs[program].module);
  const sourceFolder = join(moduleFolder, programs[program].folder);
  const binary = join(cacheFolder, `${program}-${hashOfSources(moduleFolder, sourceFolder)}`);
  if (existsSync(binary)) return binary;

  process.stderr.write(`Building the reference ${program} with Go; the first time takes minutes.\n`);
  mkdirSync(cacheFolder, { recursive: true });
  // Renamed when complete, so that a build running beside this one never sees half a file.
  const unfinished = `${binary}.${process.pid}`;
  try {
    await promisify(execFile)('go', ['build', '-ldflags=-s -w', '-o', unfinished, '.'], {
      cwd: sourceFolder,
    });
  } catch (cause) {
    throw new Error(`Cannot build the reference ${program}, which needs Go 1.26 or later`, { cause });
  }
  renameSync(unfinished, binary);
  return binary;
}

/** The path of a reference program, built first if its sources have no build in the cache. */
export function referenceBinary(program: Program): Promise<string> {
  const binary = builds.get(program) ?? build(program);
  builds.set(program, binary);
  return binary;
}
