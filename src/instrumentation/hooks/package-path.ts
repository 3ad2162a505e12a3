import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

const MARKER = `${path.sep}node_modules${path.sep}`;

export interface PackagePath {
  readonly name: string;
  readonly directory: string;
}

/** The installed package that a file belongs to. */
export function packageOfFile(filename: string): PackagePath | undefined {
  const marker = filename.lastIndexOf(MARKER);
  if (marker < 0) return undefined;
  const start = marker + MARKER.length;
  let end = filename.indexOf(path.sep, start);
  if (end > 0 && filename[start] === '@') end = filename.indexOf(path.sep, end + 1);
  if (end < 0) return undefined;
  return { name: filename.slice(start, end).replace('\\', '/'), directory: filename.slice(0, end) };
}

const mainFiles = new Map<string, string | undefined>();

/** As instrumentations name files: `pg` for the package's main one, and `pg/lib/client.js` for another. */
export function moduleNameOf(filename: string, { name, directory }: PackagePath): string {
  if (!mainFiles.has(directory)) mainFiles.set(directory, resolveFrom(directory, name));
  return filename === mainFiles.get(directory) ? name : name + filename.slice(directory.length);
}

export function resolveFrom(directory: string, specifier: string): string | undefined {
  try {
    return createRequire(path.join(directory, 'package.json')).resolve(specifier);
  } catch {
    return undefined;
  }
}

/** The package's major, minor and patch numbers; none if it does not say. */
export function versionAt(directory: string): number[] {
  try {
    const { version } = JSON.parse(readFileSync(path.join(directory, 'package.json'), 'utf8')) as {
      version: string;
    };
    return version.split('.', 3).map((part) => Number.parseInt(part, 10));
  } catch {
    return [];
  }
}
