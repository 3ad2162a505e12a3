import { makeInt, type Int } from '../value.ts';

export class OtlpJsonError extends Error {
  override name = 'OtlpJsonError';
}

const RANGES = {
  int32: [-(2n ** 31n), 2n ** 31n],
  uint32: [0n, 2n ** 32n],
  int64: [-(2n ** 63n), 2n ** 63n],
  uint64: [0n, 2n ** 64n],
} as const;
const DOUBLE_TEXT = /^(?:NaN|-?Infinity|-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)$/;
const snakeCaseNames = new Map<string, string>();

/** One place in a parsed document, read by the type that OTLP gives it. What is absent reads as the default. */
export class Field {
  readonly #value: unknown;
  readonly #parent: Field | undefined;
  readonly #step: string | number;

  constructor(value: unknown, parent?: Field, step: string | number = '') {
    this.#value = value ?? undefined;
    this.#parent = parent;
    this.#step = step;
  }

  get present(): boolean {
    return this.#value !== undefined;
  }

  /** Protobuf's own `snake_case` names are read too, as the Collector reads them. */
  get(name: string): Field {
    const object = this.#value as Record<string, unknown> | undefined;
    if (object === undefined) return this;
    if (typeof object !== 'object' || Array.isArray(object)) this.expected('an object');
    return new Field(object[name] ?? object[snakeCase(name)], this, name);
  }

  list<Item>(read: (item: Field) => Item): Item[] {
    const items = this.#value ?? [];
    if (!Array.isArray(items)) this.expected('a list');
    return items.map((item, index) => read(new Field(item, this, index)));
  }

  string(): string {
    const text = this.#value ?? '';
    return typeof text === 'string' ? text.toWellFormed() : this.expected('a string');
  }

  boolean(): boolean {
    const flag = this.#value ?? false;
    return typeof flag === 'boolean' ? flag : this.expected('true or false');
  }

  integer(type: keyof typeof RANGES): bigint {
    const value = this.#value ?? 0;
    const isWhole = typeof value === 'string' ? /^-?\d{1,20}$/.test(value) : Number.isInteger(value);
    if (!isWhole) this.expected(`a whole number (${type})`);
    const whole = BigInt(value as string | number);
    const [lowest, limit] = RANGES[type];
    return whole >= lowest && whole < limit ? whole : this.expected(`a number that fits in ${type}`);
  }

  int32(): number {
    return Number(this.integer('int32'));
  }

  uint32(): number {
    return Number(this.integer('uint32'));
  }

  time(): bigint {
    return this.integer('uint64');
  }

  count(): Int {
    return makeInt(this.integer('uint64'));
  }

  double(): number {
    const value = this.#value ?? 0;
    if (typeof value === 'number') return value;
    return typeof value === 'string' && DOUBLE_TEXT.test(value) ? Number(value) : this.expected('a number');
  }

  optionalDouble(): number | undefined {
    return this.present ? this.double() : undefined;
  }

  /** `names` are in the order of their numbers. */
  enumeration(names: readonly string[]): number {
    if (typeof this.#value !== 'string' || /^-?\d+$/.test(this.#value)) return this.int32();
    const index = names.indexOf(this.#value);
    return index >= 0 ? index : this.expected(`a number or a name such as ${names[1]}`);
  }

  id(digits: 16 | 32): string {
    const text = this.string();
    if (text !== '' && (text.length !== digits || /[^\da-f]/i.test(text))) {
      this.expected(`${digits} hexadecimal digits`);
    }
    return /[^0]/.test(text) ? text.toLowerCase() : '';
  }

  bytes(): Uint8Array {
    const text = this.string();
    if (!/^[\w+/-]*={0,2}$/.test(text)) this.expected('base64');
    return new Uint8Array(Buffer.from(text, 'base64'));
  }

  expected(what: string): never {
    const value = this.#value;
    const container = Array.isArray(value) ? 'a list' : 'an object';
    const found = typeof value === 'object' ? container : String(JSON.stringify(value)).slice(0, 60);
    throw new OtlpJsonError(`${this.#place() || 'The document'}: expected ${what}, found ${found}`);
  }

  #place(): string {
    const before = this.#parent ? this.#parent.#place() : '';
    if (typeof this.#step === 'number') return `${before}[${this.#step}]`;
    return before === '' ? this.#step : `${before}.${this.#step}`;
  }
}

function snakeCase(name: string): string {
  let converted = snakeCaseNames.get(name);
  if (converted === undefined) {
    converted = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    snakeCaseNames.set(name, converted);
  }
  return converted;
}
