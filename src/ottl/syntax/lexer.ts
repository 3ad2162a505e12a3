import { Fault, type Place } from './fault.ts';

export const MAX_RULE_LENGTH = 65_536;

export interface Token extends Place {
  type: 'bytes' | 'double' | 'int' | 'string' | 'word' | 'mark' | 'end';
  text: string;
}

const SPACE = /[\t\n\f\r ]*/y;
const PATTERNS: [Token['type'], RegExp][] = [
  ['word', /[a-zA-Z]\w*|_(?!\w)/y],
  ['bytes', /0x[\da-fA-F]+/y],
  ['double', /(?:\d+\.\d*|\.\d+)(?:[eE][-+]?\d+)?/y],
  ['int', /\d+/y],
  ['mark', /[=!<>]=|=>|[-+*/<>=()[\]{},.:]/y],
];

/** What people write out of habit from other languages. Tried before the real tokens. */
const HABITS: [RegExp, string][] = [
  [/&&?/y, 'Write "and".'],
  [/\|\|?/y, 'Write "or".'],
  [/===/y, 'Write "==".'],
  [/!==|<>/y, 'Write "!=".'],
  [/[=!]~/y, 'For a regular expression, write IsMatch(value, "pattern").'],
  [/!(?!=)/y, 'Write "not".'],
  [/'[^']*'?|`[^`]*`?|[‘’“”]/y, 'Strings take straight double quotes: "text".'],
  [/;/y, 'Write each rule by itself, with no ";".'],
  [/#/y, 'A rule cannot hold a comment.'],
];

function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

function readToken(rule: string, start: number): Token {
  if (rule[start] === '"') {
    let end = start + 1;
    while (end < rule.length && rule[end] !== '"') end += rule[end] === '\\' ? 2 : 1;
    if (end >= rule.length) throw new Fault({ start, end }, 'this string never ends', 'Close it with ".');
    return { type: 'string', text: rule.slice(start, end + 1), start, end: end + 1 };
  }
  if (!/[\w().,[\]]/.test(rule[start]!)) refuseHabits(rule, start);
  for (const [type, pattern] of PATTERNS) {
    const text = matchAt(pattern, rule, start);
    if (text !== undefined) return { type, text, start, end: start + text.length };
  }
  const code = rule.codePointAt(start)!;
  const character = String.fromCodePoint(code);
  const name =
    code > 0x20 && code < 0x7f ? `"${character}"` : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  throw new Fault({ start, end: start + character.length }, `unexpected character ${name}`);
}

function refuseHabits(rule: string, start: number): void {
  for (const [pattern, suggestion] of HABITS) {
    const text = matchAt(pattern, rule, start);
    if (text !== undefined)
      throw new Fault({ start, end: start + text.length }, `${text} is not OTTL`, suggestion);
  }
}

/** The last token is always `end`. */
export function tokenize(rule: string): Token[] {
  if (rule.length > MAX_RULE_LENGTH) {
    throw new Fault({ start: 0, end: 1 }, `a rule may have at most ${MAX_RULE_LENGTH} characters`);
  }
  const tokens: Token[] = [];
  for (let offset = 0; ; offset = tokens.at(-1)!.end) {
    const start = offset + matchAt(SPACE, rule, offset)!.length;
    if (start === rule.length) return [...tokens, { type: 'end', text: '', start: offset, end: offset }];
    tokens.push(readToken(rule, start));
  }
}
