const REST_OF_NAME = String.raw`[\p{L}\d_".?$#/@!]*`;
const FUNCTION_TAG = '$func$';

const hide = (): string => '?';
const keep = (token: string): string => token;
const hideDigits = (token: string): string => token.replace(/\d+/g, '?');

/** The first pattern that fits at a place makes the token. Any other character stands as it is. */
const TOKENS: [pattern: string, rewrite: (token: string) => string][] = [
  [String.raw`--[^\n]*|/\*[^]*?(?:\*/|$)`, keep],
  [String.raw`(?:[Tt][Rr][Uu][Ee]|[Ff][Aa][Ll][Ss][Ee]|[Nn][Uu][Ll][Ll])(?=[ \t\r\n(),;.:[\]{}]|$)`, hide],
  [String.raw`[A-Za-z_]${REST_OF_NAME}(?=\()`, keep],
  [String.raw`[\p{L}_]${REST_OF_NAME}`, hideDigits],
  [String.raw`"[^"]*"`, hideDigits],
  [String.raw`"[^]*`, keep],
  [String.raw`0[xX][\da-fA-F]*|0[0-7]+|(?:[+-](?=[\d.])|(?=\d))(?:[\d.]|[eE][+-]?)+`, hide],
  [String.raw`\$\d+`, hide],
  [String.raw`@@?[\p{L}\d_]+|#(?:-|>>?)`, keep],
  [String.raw`[-+/=<>!&|^%~?:#@](?:[-+*/=<>!&|^%~:#]|(?<!=)[?@])*`, keep],
];
const TOKEN = new RegExp(TOKENS.map(([pattern]) => `(${pattern})`).join('|'), 'uy');

/** Replaces each literal, parameter number and run of digits in a name, but for a function's, with `?`. Comments stay. */
export function sanitizeSql(text: string): string {
  let result = '';
  for (let at = 0; at < text.length;) {
    const [end, replacement] = nextToken(text, at);
    result += replacement;
    at = end;
  }
  return result.trim();
}

function nextToken(text: string, at: number): [end: number, replacement: string] {
  if (text[at] === "'") return [endOfString(text, at), '?'];
  TOKEN.lastIndex = at;
  const match = TOKEN.exec(text);
  if (match) return [TOKEN.lastIndex, TOKENS[match.indexOf(match[0], 1) - 1]![1](match[0])];
  if (text[at] === '$') return dollarQuoted(text, at);
  const character = String.fromCodePoint(text.codePointAt(at)!);
  return [at + character.length, character];
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== "'") at += text[at] === '\\' ? 2 : 1;
  return at + 1;
}

/** PostgreSQL's `$tag$ … $tag$`. The body of a function is SQL again. */
function dollarQuoted(text: string, start: number): [end: number, replacement: string] {
  const bodyStart = text.indexOf('$', start + 1) + 1;
  const tag = text.slice(start, bodyStart);
  const bodyEnd = bodyStart > 0 ? text.indexOf(tag, bodyStart) : -1;
  if (bodyEnd < 0) return [text.length, text.slice(start)];
  return [
    bodyEnd + tag.length,
    tag === FUNCTION_TAG ? tag + sanitizeSql(text.slice(bodyStart, bodyEnd)) + tag : '?',
  ];
}
