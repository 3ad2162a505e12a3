import type { Value } from '../../model/value.ts';
import { ExpressionError, type Token, tokenize } from './tokens.ts';

export type Node = { readonly offset: number } & (
  | { readonly kind: 'literal'; readonly value: Value }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'list'; readonly items: Node[] }
  | { readonly kind: 'env'; readonly name: Node }
  | { readonly kind: 'path'; readonly base: Node; readonly steps: Step[] }
  | { readonly kind: 'not' | 'negate'; readonly operand: Node }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Node; readonly right: Node }
  | { readonly kind: 'choice'; readonly condition: Node; readonly ifTrue: Node; readonly ifFalse: Node }
);

export interface Step {
  readonly key: Node;
  /** Written with `?.`: nil ends the whole path, with nil. */
  readonly isOptional: boolean;
}

const NEGATABLE = ['in', 'matches', 'contains', 'startsWith', 'endsWith'];
const ORDERINGS = ['<', '<=', '>', '>='];
const SPELLINGS = new Map([
  ['||', 'or'],
  ['&&', 'and'],
]);
/** From the loosest to the tightest. `not` binds tighter than all but `??`. */
const LEVELS = [['or'], ['and'], ['==', '!=', ...ORDERINGS, ...NEGATABLE], ['+', '-'], [], ['??']];
const UNARY_LEVEL = 4;
const UNSUPPORTED = ['*', '/', '%', '**', '^', '..', '|', '{', '#', ';', '//', '/*', 'let', 'if'];
const MAX_TOKENS = 2000;
const MAX_DEPTH = 100;

class Parser {
  readonly #tokens: Token[];
  #index = 0;
  #depth = 0;

  constructor(source: string) {
    this.#tokens = tokenize(source);
    if (this.#tokens.length > MAX_TOKENS) throw new ExpressionError(`it has over ${MAX_TOKENS} tokens`, 0);
  }

  whole(): Node {
    const node = this.#expression();
    if (this.#token.kind !== 'end') this.#unexpected('an operator');
    return node;
  }

  get #token(): Token {
    return this.#tokens[this.#index]!;
  }

  #accept(text: string): boolean {
    if (this.#token.text !== text) return false;
    this.#index++;
    return true;
  }

  #expect(text: string): void {
    if (!this.#accept(text)) this.#unexpected(`"${text}"`);
  }

  #unexpected(expected: string): never {
    const { text, offset, kind } = this.#token;
    if (UNSUPPORTED.includes(text)) throw new ExpressionError(`"${text}" is not supported`, offset);
    if (text === '=') throw new ExpressionError('"=" is no operator; compare with "=="', offset);
    throw new ExpressionError(
      `expected ${expected}, but found ${kind === 'end' ? 'the end' : `"${text}"`}`,
      offset,
    );
  }

  #expression(): Node {
    const condition = this.#binary(0);
    const { offset } = this.#token;
    if (!this.#accept('?')) return condition;
    if (this.#token.text === ':') throw new ExpressionError('"?:" is not supported', offset);
    const ifTrue = this.#expression();
    this.#expect(':');
    return { kind: 'choice', condition, ifTrue, ifFalse: this.#expression(), offset };
  }

  #binary(lowest: number): Node {
    if (++this.#depth > MAX_DEPTH) throw new ExpressionError('it is nested too deeply', this.#token.offset);
    let left = this.#unary();
    let lastOrdered: Node | undefined;
    for (;;) {
      const { offset } = this.#token;
      const isNegated = this.#token.text === 'not';
      const { text } = this.#tokens[this.#index + Number(isNegated)]!;
      const operator = SPELLINGS.get(text) ?? text;
      const level = LEVELS.findIndex((operators) => operators.includes(operator));
      if (level < lowest || (isNegated && !NEGATABLE.includes(operator))) break;
      this.#index += isNegated ? 2 : 1;
      const right = this.#binary(level + 1);
      const isOrdering = ORDERINGS.includes(operator);
      if (isOrdering && lastOrdered) {
        // `a < b < c` is `a < b and b < c`.
        const next: Node = { kind: 'binary', operator, left: lastOrdered, right, offset };
        left = { kind: 'binary', operator: 'and', left, right: next, offset };
      } else {
        left = { kind: 'binary', operator, left, right, offset };
      }
      if (isNegated) left = { kind: 'not', operand: left, offset };
      lastOrdered = isOrdering ? right : undefined;
    }
    this.#depth--;
    return left;
  }

  #unary(): Node {
    const { offset } = this.#token;
    if (this.#accept('not') || this.#accept('!'))
      return { kind: 'not', operand: this.#binary(UNARY_LEVEL), offset };
    if (this.#accept('-')) return { kind: 'negate', operand: this.#binary(UNARY_LEVEL), offset };
    const base = this.#primary();
    const steps: Step[] = [];
    for (let step = this.#step(); step; step = this.#step()) steps.push(step);
    return steps.length > 0 ? { kind: 'path', base, steps, offset } : base;
  }

  #step(): Step | undefined {
    const isOptional = this.#accept('?.');
    if (this.#accept('[')) {
      const key = this.#token.text === ':' ? undefined : this.#expression();
      if (!key || this.#token.text === ':')
        throw new ExpressionError('slices are not supported', this.#token.offset);
      this.#expect(']');
      return { key, isOptional };
    }
    if (!isOptional && !this.#accept('.')) return undefined;
    const { kind, text, offset } = this.#token;
    if (kind !== 'word') this.#unexpected('a name');
    this.#index++;
    if (this.#token.text === '(') throw new ExpressionError(`the method ${text}() is not supported`, offset);
    return { key: { kind: 'literal', value: text, offset }, isOptional };
  }

  #primary(): Node {
    const token = this.#token;
    const { text, offset } = token;
    if (this.#accept('(')) return this.#untilBracket();
    if (this.#accept('[')) return { kind: 'list', items: this.#items(), offset };
    if ((token.kind !== 'literal' && token.kind !== 'word') || UNSUPPORTED.includes(text))
      this.#unexpected('a value');
    this.#index++;
    if (token.kind === 'literal') return { kind: 'literal', value: token.value, offset };
    if (!this.#accept('(')) return { kind: 'variable', name: text, offset };
    if (text !== 'env') throw new ExpressionError(`the function ${text}() is not supported`, offset);
    return { kind: 'env', name: this.#untilBracket(), offset };
  }

  #untilBracket(): Node {
    const node = this.#expression();
    this.#expect(')');
    return node;
  }

  #items(): Node[] {
    const items: Node[] = [];
    while (!this.#accept(']')) {
      items.push(this.#expression());
      if (this.#token.text !== ']') this.#expect(',');
    }
    return items;
  }
}

/** Parses the supported part of the expr language. Throws an ExpressionError that names anything else. */
export function parseExpression(source: string): Node {
  return new Parser(source).whole();
}
