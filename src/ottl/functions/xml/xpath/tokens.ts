import { OttlError } from '../../../runtime/errors.ts';

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_.-]*`;
const TOKEN = new RegExp(
  String.raw`"[^"]*"|'[^']*'|\d+\.?\d*|\.\d+|${NAME}(?::(?:${NAME}|\*))?|\/\/|::|\.\.|[!<>]=|\S`,
  'gu',
);

export function isName(token: string): boolean {
  return /^[\p{L}_]/u.test(token);
}

export function isString(token: string): boolean {
  return token.length > 1 && /^["']/.test(token);
}

export function isNumber(token: string): boolean {
  return /^\.?\d/.test(token);
}

/** The tokens of an XPath expression. Past the end, each is ''. */
export class Tokens {
  readonly #matches: RegExpExecArray[];
  #index = 0;

  constructor(source: string) {
    this.#matches = [...source.matchAll(TOKEN)];
  }

  peek(ahead: number = 0): string {
    return this.#matches[this.#index + ahead]?.[0] ?? '';
  }

  next(): string {
    return this.#matches[this.#index++]?.[0] ?? '';
  }

  take(token: string): boolean {
    if (this.peek() !== token) return false;
    this.#index += 1;
    return true;
  }

  expect(token: string): void {
    if (!this.take(token)) this.fail(token === '' ? 'the end' : `"${token}"`);
  }

  fail(expected: string): never {
    const match = this.#matches[this.#index];
    const place = match ? `character ${match.index + 1}` : 'its end';
    throw new OttlError(`invalid XPath: expected ${expected} at ${place}`);
  }
}
