import { makeDouble, makeInt, type Value } from '../../model/value.ts';
import { readString } from '../../ottl/syntax/literals.ts';

export class ExpressionError extends Error {
  readonly offset: number;

  constructor(message: string, offset: number) {
    super(message);
    this.offset = offset;
  }
}

export type Token = { readonly text: string; readonly offset: number } & (
  | { readonly kind: 'word' | 'symbol' | 'end' }
  | { readonly kind: 'literal'; readonly value: Value }
);

// Symbols that we do not support are read too, so that the error can name them.
const TOKEN = new RegExp(
  [
    /(?<number>0[xX][\da-fA-F_]+|0[oO][0-7_]+|0[bB][01_]+|(?:\d[\d_]*(?:\.(?!\.)[\d_]*)?|\.\d[\d_]*)(?:[eE][+-]?\d+)?)/,
    /(?<word>[\p{L}_$][\p{L}\p{N}_$]*)/u,
    /(?<string>"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`)/,
    /==|!=|<=|>=|&&|\|\||\?\?|\?\.(?!\d)|\.\.|\*\*|\/\/|\/\*|\S/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gu',
);
const KEYWORD_VALUES = new Map<string, Value>([
  ['true', true],
  ['false', false],
  ['nil', null],
]);

function stringValue(text: string, offset: number): string {
  const content = text.slice(1, -1);
  if (text.startsWith('`')) return content;
  return content.replace(
    /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-3][0-7]{2}|.)/g,
    (escape, at: number) => {
      if ("'`?".includes(escape[1]!)) return escape[1]!;
      try {
        // The others are Go's, as in OTTL.
        return readString(`"${escape}"`, { start: 0, end: 0 });
      } catch {
        throw new ExpressionError(
          `"${escape}" is no escape; double the backslash or use \`backticks\``,
          offset + 1 + at,
        );
      }
    },
  );
}

function numberValue(text: string, offset: number): Value {
  const digits = text.replaceAll('_', '');
  if (Number.isNaN(Number(digits))) throw new ExpressionError(`${text} is not a number`, offset);
  if (!/^0x/i.test(digits) && /[.e]/i.test(digits)) return makeDouble(Number(digits));
  if (BigInt(digits) >= 2n ** 63n) throw new ExpressionError(`${text} is too large for an integer`, offset);
  return makeInt(BigInt(digits));
}

export function tokenize(source: string): Token[] {
  const tokens = Array.from(source.matchAll(TOKEN), ({ 0: text, index: offset, groups = {} }): Token => {
    if (groups['number']) return { kind: 'literal', text, offset, value: numberValue(text, offset) };
    if (groups['string']) return { kind: 'literal', text, offset, value: stringValue(text, offset) };
    if (KEYWORD_VALUES.has(text)) return { kind: 'literal', text, offset, value: KEYWORD_VALUES.get(text)! };
    if ('"\'`'.includes(text)) throw new ExpressionError('this string is not closed', offset);
    return { kind: groups['word'] ? 'word' : 'symbol', text, offset };
  });
  return [...tokens, { kind: 'end', text: '', offset: source.length }];
}
