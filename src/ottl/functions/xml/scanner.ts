import { OttlError } from '../../runtime/errors.ts';

const NAME = /[\p{L}_:][\p{L}\p{Mn}\p{Mc}\p{Nd}_:.\u00b7-]*/uy;
const SPACE = /[ \t\r\n]*/y;
const FORBIDDEN_CHARACTER = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff\p{Surrogate}]/u;
const REFERENCE = /&(?:#x([\da-fA-F]+);|#(\d+);|(lt|gt|amp|apos|quot);)?/g;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', apos: "'", quot: '"' };

/** A position in XML text. */
export class Scanner {
  readonly #source: string;
  #position = 0;

  constructor(source: string) {
    this.#source = source;
  }

  get done(): boolean {
    return this.#position >= this.#source.length;
  }

  fail(reason: string): never {
    throw new OttlError(`invalid XML at character ${this.#position + 1}: ${reason}`);
  }

  take(text: string): boolean {
    if (!this.#source.startsWith(text, this.#position)) return false;
    this.#position += text.length;
    return true;
  }

  expect(text: string): void {
    if (!this.take(text)) this.fail(`expected ${text}`);
  }

  next(): string {
    return this.#source[this.#position++] ?? this.fail('the text ends too soon');
  }

  skipSpace(): void {
    this.#match(SPACE);
  }

  name(): string {
    return this.#match(NAME) ?? this.fail('expected a name');
  }

  /** Reads past `end`, and gives what came before it. */
  through(end: string): string {
    const index = this.#source.indexOf(end, this.#position);
    if (index < 0) this.fail(`expected ${end}`);
    const text = this.#source.slice(this.#position, index);
    this.#position = index + end.length;
    return text;
  }

  /** Reads up to the next markup. */
  text(): string {
    const index = this.#source.indexOf('<', this.#position);
    const text = this.#source.slice(this.#position, index < 0 ? undefined : index);
    if (text.includes(']]>')) this.fail('"]]>" outside a CDATA section');
    const decoded = this.#decode(text);
    this.#position += text.length;
    return decoded;
  }

  attributeValue(): string {
    const quote = this.next();
    if (quote !== '"' && quote !== "'") this.fail('an attribute value needs quotes');
    const text = this.through(quote);
    if (text.includes('<')) this.fail('"<" in an attribute value');
    return this.#decode(text);
  }

  /** Checks characters and unifies line ends. */
  characters(text: string): string {
    if (FORBIDDEN_CHARACTER.test(text)) this.fail('a character that XML forbids');
    return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#position;
    const text = pattern.exec(this.#source)?.[0];
    if (text !== undefined) this.#position = pattern.lastIndex;
    return text;
  }

  // Only the five predefined entities are known, so that a document can never make itself larger.
  #decode(raw: string): string {
    const text = this.characters(raw);
    if (!text.includes('&')) return text;
    return text.replace(REFERENCE, (_, hex?: string, decimal?: string, entity?: string) => {
      if (entity !== undefined) return ENTITIES[entity]!;
      const code = hex === undefined ? Number(decimal) : Number.parseInt(hex, 16);
      if (!(code <= 0x10ffff)) this.fail('an unknown entity, or an "&" that is not written "&amp;"');
      const character = code >= 0xd800 && code <= 0xdfff ? '\ufffd' : String.fromCodePoint(code);
      this.characters(character);
      return character;
    });
  }
}
