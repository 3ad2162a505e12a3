import path from 'node:path';
import { convertPathToPattern } from 'tinyglobby';

export const ON_WINDOWS = process.platform === 'win32';
/** Only `*`, `?`, `[…]` and `{…}` are special in the Collector's patterns. */
export const SPECIAL = ON_WINDOWS ? /[*?[{]/ : /[*?[{\\]/;

const PART = /\\.|\[[^\]]+\]|(?<=^|[/{,])\*\*\/|\/\*\*$|\*+|./gsu;
const WILDCARDS = new Map([
  ['**/', '(?:.*/)?'],
  ['/**', '(?:/.*)?'],
  ['?', '[^/]'],
]);

/** What is wrong with a pattern, if anything. */
export function patternMistake(pattern: string): string | undefined {
  const rest = (ON_WINDOWS ? pattern : pattern.replace(/\\./g, '_')).replace(/\[[^\]]+\]/g, '_');
  if (rest === '') return 'is empty';
  if (rest.includes('[')) return 'has a "[" that is not closed';
  if (rest.split('{').length !== rest.split('}').length) return 'has a "{" or "}" without its partner';
  try {
    compileExclusion(anchored(pattern, '/').pattern);
    return undefined;
  } catch {
    return 'has a range or a pair of braces that runs backwards';
  }
}

/** From the root of the file system, in tinyglobby's syntax. */
export function anchored(pattern: string, folder: string): { root: string; pattern: string } {
  const base = path.isAbsolute(pattern) ? path.parse(path.resolve(pattern)).root : folder;
  const { root } = path.parse(base);
  const own = (ON_WINDOWS ? pattern.replaceAll('\\', '/') : pattern)
    .slice(path.parse(pattern).root.length)
    .replace(/\\.|\[[^\]]+\]|[()|!+@]/g, (part) =>
      part.length === 1 ? `\\${part}` : part.replace(/^\[!/, '[^'),
    );
  return { root, pattern: path.posix.join(convertPathToPattern(base.slice(root.length)), own) };
}

/** tinyglobby's own `ignore` also skips the folders that match, while `exclude` is about files alone. */
export function compileExclusion(anchoredPattern: string): (name: string) => boolean {
  const literal = (part: string): string =>
    `\\u{${part
      .replace(/^\\(?=.)/s, '')
      .codePointAt(0)!
      .toString(16)}}`;
  let depth = 0;
  const source = anchoredPattern.replace(PART, (part) => {
    if (WILDCARDS.has(part)) return WILDCARDS.get(part)!;
    if (part.startsWith('*')) return '[^/]*';
    if (part.startsWith('[')) return `(?!/)${part.replace(/\\./gsu, literal)}`;
    if (part === ',' && depth > 0) return '|';
    if (part !== '{' && part !== '}') return literal(part);
    depth += part === '{' ? 1 : -1;
    return part === '{' ? '(?:' : ')';
  });
  const regex = new RegExp(`^${source}$`, ON_WINDOWS ? 'isu' : 'su');
  return (name) => regex.test(name.slice(path.parse(name).root.length).replaceAll(path.sep, '/'));
}
