import { readdir, readdirSync, realpath, realpathSync } from 'node:fs';
import path from 'node:path';
import { glob, type GlobOptions, globSync } from 'tinyglobby';
import { isGone, statOf } from './handles.ts';
import { anchored, compileExclusion, ON_WINDOWS, SPECIAL } from './patterns.ts';

export interface Patterns {
  readonly include: readonly string[];
  readonly exclude: readonly string[];
}

/** The folders and links that could not be looked into, each with its error. */
type Obstacles = Map<string, unknown>;

export interface Found {
  readonly paths: readonly string[];
  readonly obstacles: Obstacles;
}

/** A pattern with no wildcard is just a path: its folder may be crowded, or closed to listing. */
type Search = string | { pattern: string; options: GlobOptions };
type Callback = (error: unknown, result: unknown) => void;

function note(obstacles: Obstacles, name: string, error: unknown): void {
  if (error && !isGone(error)) obstacles.set(path.resolve(name), error);
}

/** tinyglobby takes what it cannot read for empty, and does not say so. */
function noticing(obstacles: Obstacles): GlobOptions['fs'] {
  const withCallback =
    (call: Function) =>
    (name: string, ...rest: unknown[]): void => {
      const callback = rest.pop() as Callback;
      call(name, ...rest, (error: unknown, result: unknown) => {
        note(obstacles, name, error);
        callback(error, result);
      });
    };
  const synchronous =
    (call: Function) =>
    (name: string, ...rest: unknown[]): unknown => {
      try {
        return call(name, ...rest);
      } catch (error) {
        note(obstacles, name, error);
        throw error;
      }
    };
  return {
    readdir: withCallback(readdir),
    realpath: withCallback(realpath),
    readdirSync: synchronous(readdirSync),
    realpathSync: synchronous(realpathSync),
  } as GlobOptions['fs'];
}

function ifPresent(name: string, obstacles: Obstacles): string[] {
  try {
    return statOf(name) ? [name] : [];
  } catch (error) {
    note(obstacles, name, error);
    return [];
  }
}

/** Finds the absolute paths that match. Relative patterns start at `folder`. */
export class Discovery {
  readonly #searches: Search[];
  readonly #exclusions: ((name: string) => boolean)[];
  readonly #folder: string;
  readonly #absolutePrefixes: string[];

  constructor({ include, exclude }: Patterns, folder: string) {
    this.#folder = folder;
    this.#absolutePrefixes = include
      .filter((pattern) => path.isAbsolute(pattern))
      .map((pattern) => path.resolve(pattern.split(SPECIAL)[0]!));
    const excluded = exclude.map((each) => anchored(each, each.startsWith('**') ? '/' : folder).pattern);
    this.#exclusions = excluded.map(compileExclusion);
    const ignore = excluded.filter((pattern) => /\/\*\*(?:\/\*)?$/.test(pattern));
    this.#searches = include.map((each) => {
      if (!SPECIAL.test(each)) return path.resolve(folder, each);
      const { root, pattern } = anchored(each, folder);
      const options = { cwd: root, ignore, absolute: true, dot: true, expandDirectories: false };
      return { pattern, options: { ...options, caseSensitiveMatch: !ON_WINDOWS } };
    });
  }

  /** As in the Collector, a relative pattern gives a relative `log.file.path`. */
  asWritten(name: string): string {
    const isAbsolute = this.#absolutePrefixes.some((prefix) => name.startsWith(prefix));
    return isAbsolute ? name : path.relative(this.#folder, name);
  }

  async find(): Promise<Found> {
    const obstacles: Obstacles = new Map();
    return { paths: this.#merged(await Promise.all(this.#search(glob, obstacles))), obstacles };
  }

  findSync(): Found {
    const obstacles: Obstacles = new Map();
    return { paths: this.#merged(this.#search(globSync, obstacles)), obstacles };
  }

  #search<List>(
    run: (pattern: string, options: GlobOptions) => List,
    obstacles: Obstacles,
  ): (List | string[])[] {
    const fs = noticing(obstacles);
    return this.#searches.map((search) =>
      typeof search === 'string'
        ? ifPresent(search, obstacles)
        : run(search.pattern, { ...search.options, fs }),
    );
  }

  #merged(lists: string[][]): string[] {
    const names = new Set(lists.flatMap((list) => list.sort()).map((name) => path.normalize(name)));
    return [...names].filter((name) => !this.#exclusions.some((matches) => matches(name)));
  }
}
