import type { Match, Matcher } from './matcher.ts';
import { nativeMatcher } from './native.ts';
import { re2Matcher } from './re2.ts';
import { expandTemplate, parseTemplate, type Template } from './template.ts';

export type { Match };

/** V8 keeps a backtracking entry for each character of a loop, and its stack is finite. */
const LONGEST_NATIVE_TEXT = 1 << 20;

function chooseMatcher(source: string): Matcher {
  const native = nativeMatcher(source);
  if (!native) return re2Matcher(source);
  const { groupNames, test, find } = native;
  let re2: Matcher | undefined;
  const forLongText = (): Matcher => (re2 ??= re2Matcher(source));
  return {
    groupNames,
    test: (text) => (text.length <= LONGEST_NATIVE_TEXT ? test(text) : forLongText().test(text)),
    find: (text, from) =>
      text.length <= LONGEST_NATIVE_TEXT ? find(text, from) : forLongText().find(text, from),
  };
}

/** A pattern in RE2 syntax, with the behaviour of Go's `regexp`. A search takes linear time. */
export class Regex {
  readonly source: string;
  /** By group number; '' for the whole match and for a group without a name. */
  readonly groupNames: readonly string[];
  readonly test: (text: string) => boolean;
  readonly #matcher: Matcher;
  #lastTemplate: { text: string; parts: Template } | undefined;

  /** Throws an OttlError for a pattern that Go refuses. */
  constructor(source: string) {
    this.source = source;
    this.#matcher = chooseMatcher(source);
    this.groupNames = this.#matcher.groupNames;
    this.test = this.#matcher.test;
  }

  find(text: string, from: number = 0): Match | undefined {
    return this.#matcher.find(text, from);
  }

  findAll(text: string): Match[] {
    const matches: Match[] = [];
    for (let match = this.find(text); match; match = this.#findAfter(text, match)) matches.push(match);
    return matches;
  }

  /** As in Go, an empty match right after another match does not count. */
  #findAfter(text: string, { start, end }: Match): Match | undefined {
    if (end === text.length) return undefined;
    if (end > start) {
      const next = this.find(text, end);
      if (next?.end !== end) return next;
    }
    return this.find(text, end + (text.codePointAt(end)! > 0xffff ? 2 : 1));
  }

  /** Fills in `$1`, `${1}`, `$name` and `$$`. */
  expand(template: string, match: Match): string {
    if (this.#lastTemplate?.text !== template) {
      this.#lastTemplate = { text: template, parts: parseTemplate(template, this.groupNames) };
    }
    return expandTemplate(this.#lastTemplate.parts, match);
  }

  /** A string is a template for `expand`; what a function returns is taken literally. */
  replaceAll(text: string, replacement: string | ((match: Match) => string)): string {
    let result = '';
    let from = 0;
    for (let match = this.find(text); match; match = this.#findAfter(text, match)) {
      result += text.slice(from, match.start);
      result += typeof replacement === 'string' ? this.expand(replacement, match) : replacement(match);
      from = match.end;
    }
    return result + text.slice(from);
  }
}

export function compileRegex(source: string): Regex {
  return new Regex(source);
}
