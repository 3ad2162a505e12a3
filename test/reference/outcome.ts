// An outcome is one line of text. Two runs agree when their outcomes are equal.
import { flatten, type Flattened } from './flatten.ts';
import type { Answer } from './runner.ts';

export const LOAD_ERROR = 'load error';
export const RUN_ERROR = 'run error';
export const PANIC = 'panic';
export const UNCHANGED = 'unchanged';
export const NOTHING = 'nothing';

export interface OutcomeOptions {
  /** Ignores the order of keys in maps: for results that Go builds from a map of its own. */
  unordered?: boolean;
}

/** Order is reported only where it is not the expected one: old keys as before, then new ones. */
function reorderings(before: Flattened, after: Flattened): string[] {
  return [...after.keyOrders].flatMap(([path, keys]) => {
    const kept = (before.keyOrders.get(path) ?? []).filter((key) => keys.includes(key));
    const inOrder = kept.every((key, index) => keys[index] === key);
    return inOrder ? [] : [`order of ${path}: ${keys.join(' ')}`];
  });
}

/** Names a vanished record or map once, and not each of its fields. */
function removals(before: Flattened, after: Flattened): Set<string> {
  const prefixesOf = (path: string): string[] => {
    const structure = path.replace(/\[".*/s, '');
    const dots = [...structure.matchAll(/\./g)].map(({ index }) => path.slice(0, index));
    return [...dots, structure, path];
  };
  const remaining = new Set([...after.fields.keys()].flatMap(prefixesOf));
  const vanished = [...before.fields.keys()].filter((path) => !after.fields.has(path));
  return new Set(
    vanished.map((path) => `no ${prefixesOf(path).find((part) => !remaining.has(part)) ?? path}`),
  );
}

/** What differs between two OTLP/JSON documents. With `{}` as the input, all of the output. */
export function describeChanges(input: object, output: object, options: OutcomeOptions = {}): string {
  const before = flatten(input, options.unordered);
  const after = flatten(output, options.unordered);
  if (after.fields.size === 0) return NOTHING;
  const changes = [...after.fields]
    .filter(([path, text]) => before.fields.get(path) !== text)
    .map(([path, text]) => `${path} = ${text}`);
  changes.push(...removals(before, after));
  if (!options.unordered) changes.push(...reorderings(before, after));
  return changes.join('; ') || UNCHANGED;
}

/** Errors are compared by when they happen. Their wording is each side's own. */
export function describeAnswer(input: object, answer: Answer, options?: OutcomeOptions): string {
  if (answer.output) return describeChanges(input, answer.output, options);
  if (answer.panic !== undefined) return PANIC;
  return answer.loadError === undefined ? RUN_ERROR : LOAD_ERROR;
}
