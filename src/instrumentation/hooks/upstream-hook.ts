import path from 'node:path';

type OnLoad = (exports: unknown, name: string, directory?: string) => unknown;

const hooks: { files: string[] | null; onLoad: OnLoad }[] = [];

/**
 * The build puts this in the place of require-in-the-middle for the instrumentations that we bundle. So they
 * check versions and patch as ever, but it is our hooks that tell them of a module.
 */
export class Hook {
  constructor(files: string[] | null, _options: unknown, onLoad: OnLoad) {
    hooks.push({ files, onLoad });
  }
}

/** `name` is a builtin's, a package's or one of its files', or else an absolute path. Returns the exports to use. */
export function offerToUpstream(exports: unknown, name: string, directory?: string): unknown {
  for (const { files, onLoad } of hooks) {
    if (files?.includes(name)) exports = onLoad(exports, path.parse(name).name, path.dirname(name));
    else if (!files && !path.isAbsolute(name)) exports = onLoad(exports, name, directory);
  }
  return exports;
}
