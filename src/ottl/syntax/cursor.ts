import { Fault } from './fault.ts';
import { type Token, tokenize } from './lexer.ts';

export const MAX_NESTING = 64;

const MATCH_ADVICE = 'For a regular expression, write IsMatch(value, "pattern").';

/** For words and marks that other query languages put between two values. */
const INFIX_ADVICE = new Map([
  ['=', 'To compare, write "==".'],
  ['=>', 'To compare, write ">=".'],
  ['matches', MATCH_ADVICE],
  ['like', MATCH_ADVICE],
  ['contains', 'Write IsMatch(value, "text"), or ContainsValue(list, value).'],
  ['in', 'Write ContainsValue(list, value).'],
  ['startswith', 'Write HasPrefix(value, "text").'],
  ['endswith', 'Write HasSuffix(value, "text").'],
  ['is', 'Write "== nil" or "!= nil".'],
  ['if', 'Write "where".'],
  ['when', 'Write "where".'],
]);

/** The parser's position among the tokens of a rule. */
export class Cursor {
  readonly #tokens: Token[];
  #position = 0;
  #depth = 0;

  constructor(rule: string) {
    this.#tokens = tokenize(rule);
  }

  /** Where the last token taken ends. */
  get end(): number {
    return this.#tokens[this.#position - 1]?.end ?? 0;
  }

  peek(ahead: number = 0): Token {
    return this.#tokens[this.#position + ahead] ?? this.#tokens.at(-1)!;
  }

  take(): Token {
    const token = this.peek();
    this.#position += 1;
    return token;
  }

  accept(text: string): boolean {
    if (this.peek().text !== text) return false;
    this.#position += 1;
    return true;
  }

  expect(text: string, expected: string = `"${text}"`): void {
    if (!this.accept(text)) throw this.unexpected(expected);
  }

  /** Items with commas between them, up to and including the closing mark. */
  separated<Item>(close: string, read: () => Item): Item[] {
    if (this.accept(close)) return [];
    const items = [read()];
    while (this.accept(',')) items.push(read());
    this.expect(close, `"," or "${close}"`);
    return items;
  }

  nested<Node>(read: () => Node): Node {
    if (++this.#depth > MAX_NESTING)
      throw new Fault(this.peek(), `a rule may nest at most ${MAX_NESTING} deep`);
    const node = read();
    this.#depth -= 1;
    return node;
  }

  /** Throws if the next token is an operator of some other language. */
  refuseForeignOperator(): void {
    const token = this.peek();
    const word = token.text.toLowerCase();
    const isShouted = word !== token.text && ['and', 'or', 'where'].includes(word);
    const advice = isShouted ? `Write "${word}" in lower case.` : INFIX_ADVICE.get(word.replace('_', ''));
    if (advice) throw new Fault(token, `"${token.text}" is not an operator`, advice);
  }

  unexpected(expected: string): Fault {
    const token = this.peek();
    const found =
      token.type === 'end'
        ? 'the rule ends'
        : `found ${token.type === 'string' ? token.text : `"${token.text}"`}`;
    return new Fault(token, `expected ${expected} but ${found}`);
  }
}
