import path from 'node:path';
import { convertPathToPattern, glob, type GlobOptions, globSync } from 'tinyglobby';

export interface Patterns {
  readonly include: readonly string[];
  readonly exclude: readonly string[];
}

const ON_WINDOWS = process.platform === 'win32';

/** What is wrong with a pattern, if anything. */
export function patternMistake(pattern: string): string | undefined {
  const rest = (ON_WINDOWS ? pattern : pattern.replace(/\\./g, '_')).replace(/\[[^\]]+\]/g, '_');
  if (rest === '') return 'is empty';
  if (rest.includes('[')) return 'has a "[" that is not closed';
  return rest.split('{').length === rest.split('}').length
    ? undefined
    : 'has a "{" or "}" without its partner';
}

/** From the root of the file system. Only `*`, `?`, `[…]` and `{…}` are special in the Collector's patterns. */
function anchored(pattern: string, folder: string): { root: string; pattern: string } {
  const base = path.isAbsolute(pattern) ? path.parse(path.resolve(pattern)).root : folder;
  const { root } = path.parse(base);
  const own = (ON_WINDOWS ? pattern.replaceAll('\\', '/') : pattern)
    .slice(path.parse(pattern).root.length)
    .replace(/\\.|\[[^\]]+\]|[()|!+@]/g, (part) =>
      part.length === 1 ? `\\${part}` : part.replace(/^\[!/, '[^'),
    );
  return { root, pattern: path.posix.join(convertPathToPattern(base.slice(root.length)), own) };
}

/** Finds the absolute paths that match. Relative patterns start at `folder`. */
export class Discovery {
  readonly #searches: [pattern: string, options: GlobOptions][];
  readonly #folder: string;
  readonly #absolutePrefixes: string[];

  constructor({ include, exclude }: Patterns, folder: string) {
    this.#folder = folder;
    this.#absolutePrefixes = include
      .filter((pattern) => path.isAbsolute(pattern))
      .map((pattern) => path.resolve(pattern.split(ON_WINDOWS ? /[*?[{]/ : /[*?[{\\]/)[0]!));
    const ignore = exclude.map((pattern) =>
      pattern.startsWith('**') ? pattern : anchored(pattern, folder).pattern,
    );
    this.#searches = include.map((each) => {
      const { root, pattern } = anchored(each, folder);
      const options = { cwd: root, ignore, absolute: true, dot: true, expandDirectories: false };
      return [pattern, { ...options, caseSensitiveMatch: !ON_WINDOWS }];
    });
  }

  /** As in the Collector, a relative pattern gives a relative `log.file.path`. */
  asWritten(name: string): string {
    const isAbsolute = this.#absolutePrefixes.some((prefix) => name.startsWith(prefix));
    return isAbsolute ? name : path.relative(this.#folder, name);
  }

  async find(): Promise<string[]> {
    return merged(await Promise.all(this.#searches.map((search) => glob(...search))));
  }

  findSync(): string[] {
    return merged(this.#searches.map((search) => globSync(...search)));
  }
}

function merged(lists: string[][]): string[] {
  return [...new Set(lists.flatMap((list) => list.sort()))].map((name) => path.normalize(name));
}
