import { readFileSync, realpathSync } from 'node:fs';
import path from 'node:path';

interface Manifest {
  name?: string;
  version?: string;
}

/**
 * The nearest package.json with a name, from the entry script upward, and else from the working directory.
 * An entry under node_modules is a launcher such as `next` or `pm2`, not the app.
 */
export function appManifest(entry: string | undefined, workingDirectory: string): Manifest {
  const script = entry && path.isAbsolute(entry) ? realPath(entry) : undefined;
  const isOwn = script !== undefined && !script.split(path.sep).includes('node_modules');
  return (isOwn ? nearest(script) : undefined) ?? nearest(workingDirectory) ?? {};
}

function realPath(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return file;
  }
}

function nearest(start: string): Manifest | undefined {
  for (let directory = start; ; directory = path.dirname(directory)) {
    const manifest = manifestIn(directory);
    if (manifest || directory === path.dirname(directory)) return manifest;
  }
}

function manifestIn(directory: string): Manifest | undefined {
  try {
    const text = readFileSync(path.join(directory, 'package.json'), 'utf8').replace(/^\uFEFF/, '');
    const { name, version } = JSON.parse(text) as Record<string, unknown>;
    if (typeof name !== 'string' || name === '') return undefined;
    return { name, version: typeof version === 'string' ? version : undefined };
  } catch {
    return undefined;
  }
}
