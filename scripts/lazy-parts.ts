import { globSync } from 'node:fs';
import path from 'node:path';
import type { Rolldown } from 'tsdown';

const root = path.resolve(import.meta.dirname, '..');

function outputName(file: string): string {
  const relative = path.relative(path.join(root, 'src'), file);
  return relative.replace(/(.index)?\.lazy\.ts$/, '.lazy').replaceAll(path.sep, '-');
}

/** Each `*.lazy.ts` file is built as a file of its own, so that it costs nothing until it is required. */
export function lazyEntries(): Record<string, string> {
  const files = globSync('src/**/*.lazy.ts', { cwd: root }).map((file) => path.join(root, file));
  return Object.fromEntries(files.map((file) => [outputName(file), file]));
}

/** In CommonJS the real `require` is at hand: it is quicker, and survives the app's own bundler. */
function withRealRequire(chunk: string): string {
  const code = chunk.replaceAll(
    /\(0, \w+\.createRequire\)\(require\("url"\)\.pathToFileURL\(__filename\)\.href\)/g,
    'require',
  );
  // Left unused, the import would throw in an app's ES module bundle, which has no `require` for builtins.
  return code.replace(/^let (\w+) = require\("node:module"\);\n/m, (line, name: string) =>
    code.split(new RegExp(`\\b${name}\\b`)).length > 2 ? line : '',
  );
}

/** Points `require('./x.lazy.ts')` and `new URL('./x.lazy.ts', …)` at the built file. */
export function lazyPaths(): Rolldown.Plugin {
  return {
    name: 'lazy-paths',
    renderChunk: withRealRequire,
    transform(code, id) {
      if (!code.includes('.lazy.ts')) return null;
      return code.replace(
        /(\brequire\(|\bnew URL\()\s*(['"])(\.[^'"]*\.lazy\.ts)\2/g,
        (_match, call, _quote, target) =>
          `${call}'./${outputName(path.resolve(path.dirname(id), target))}.cjs'`,
      );
    },
  };
}
