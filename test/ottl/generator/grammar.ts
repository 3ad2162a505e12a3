// Writes random rules, mostly of the right types so that they get past the load and into the functions.
import { CONTEXTS } from '../../../src/ottl/contexts/table.ts';
import type { ContextName } from '../../../src/ottl/index.ts';
import { argumentName } from '../../../src/ottl/runtime/definition.ts';
import { literal } from '../../reference/literals.ts';
import type { Fixture } from '../../reference/otlp-builders.ts';
import { FUNCTIONS, type KnownFunction, type KnownPath, pathsOf } from './catalogue.ts';
import type { Random } from './random.ts';
import {
  BYTES,
  CHARACTERS,
  DOUBLES,
  INTS,
  KEYS,
  PATTERN_PIECES,
  STRINGS,
  STRINGS_FOR,
} from './vocabulary.ts';

const TYPE_OF_KIND: Record<string, string> = {
  string: 'a string',
  int: 'an int',
  double: 'a double',
  bool: 'a bool',
  bytes: 'bytes',
  map: 'a map',
  list: 'a list',
  time: 'a time',
  duration: 'a duration',
};
const TYPES = [...Object.values(TYPE_OF_KIND), 'a string', 'an int', 'nil'];

/** These differ from run to run, so only something fixed about them is looked at. */
const OBSERVERS: Record<string, string> = {
  Now: 'When(() => Now() > Unix(1700000000), 1, 0)',
  UUID: 'Len(UUID())',
  UUIDv7: 'Len(UUIDv7())',
};

/** How a malformed XML declaration is read is a listed difference. */
const isMalformedDifferently = (text: string): boolean => text.startsWith('<?xml');

export class RuleWriter {
  /** The names of the functions that the rules so far call. */
  readonly used = new Set<string>();
  readonly #random: Random;
  readonly #context: ContextName;
  readonly #paths: KnownPath[];
  readonly #converters: KnownFunction[];
  #locals: string[] = [];

  constructor(random: Random, fixture: Fixture, context: ContextName) {
    this.#random = random;
    this.#context = context;
    this.#paths = pathsOf(fixture, context);
    this.#converters = FUNCTIONS.filter(
      ({ name, isEditor, contexts, processor }) =>
        !isEditor && !OBSERVERS[name] && processor !== 'filter' && (contexts?.includes(context) ?? true),
    );
  }

  /** A statement that calls the function, or without one an assignment. */
  statement(subject?: KnownFunction): string {
    const random = this.#random;
    // Without this, the Collector copies the copy for ever.
    if (subject?.name === 'copy_metric') {
      this.used.add(subject.name);
      return `copy_metric("copy", ${this.value('a string', 1)}) where metric.name != "copy"`;
    }
    const action = subject?.isEditor ? this.call(subject, 2) : this.#assignment(subject);
    return random.chance(20) ? `${action} where ${this.condition(2)}` : action;
  }

  #assignment(converter?: KnownFunction): string {
    const random = this.#random;
    this.used.add('set');
    if (!converter && random.chance(50)) {
      const { text, type } = random.pick(this.#paths);
      return `set(${text}${random.chance(10) ? this.#key() : ''}, ${this.value(type, 2)})`;
    }
    const type = converter?.result ?? random.pick(TYPES);
    const value = converter ? this.call(converter, 2) : this.value(type, 3);
    const isStorable = /string|int|double|bool|bytes|map|list|nil/.test(type);
    return `set(resource.attributes["result"], ${isStorable ? value : `String(${value})`})`;
  }

  condition(depth: number): string {
    const random = this.#random;
    const form = random.below(depth > 0 ? 10 : 5);
    if (form < 5) {
      const type = random.pick(TYPES);
      const operator = random.pick(['==', '!=', '!=', '<', '<=', '>', '>=']);
      return `${this.value(type, depth - 1)} ${operator} ${this.value(type, depth - 1)}`;
    }
    if (form < 7)
      return this.call(random.pick(this.#converters.filter(({ result }) => result === 'a bool')), depth - 1);
    if (form < 8) return `not (${this.condition(depth - 1)})`;
    return `${this.condition(depth - 1)} ${random.pick(['and', 'or'])} ${this.condition(depth - 1)}`;
  }

  value(wanted: string, depth: number): string {
    const random = this.#random;
    const type = random.chance(3) ? random.pick(TYPES) : wanted;
    if (this.#locals.length > 0 && random.chance(45)) return random.pick(this.#locals);
    const paths = this.#paths.filter((path) => path.type === type);
    const converters = this.#converters.filter(({ result }) => result === type);
    const form = random.below(depth > 0 ? 20 : 12);
    if (form < 6 && paths.length > 0) return random.pick(paths).text;
    if (form >= 12 && form < 17 && converters.length > 0)
      return this.call(random.pick(converters), depth - 1);
    if (form === 17)
      return (
        this.call(random.pick(this.#converters.filter(({ result }) => /map|list/.test(result!))), 0) +
        this.#key()
      );
    return (form > 17 && this.#arithmetic(type, depth - 1)) || this.#literal(type, depth - 1);
  }

  #key(): string {
    const random = this.#random;
    return `[${random.pick([literal(random.pick(KEYS)), '0', '1', '-1', 'Len("ab")', 'ToLowerCase("A")'])}]`;
  }

  #arithmetic(type: string, depth: number): string | undefined {
    const random = this.#random;
    // Only numbers, paths and converters may be operands.
    const operand = (of: string): string => {
      const text = this.value(of, depth);
      return /^(["[{]|0x|nil$|true$|false$|[A-Z_\d]{8,}$)/.test(text) ? `Coalesce([${text}])` : `(${text})`;
    };
    const sign = random.pick(['+', '-']);
    if (type === 'a time') return `${operand(type)} ${sign} ${operand('a duration')}`;
    if (type === 'a duration')
      return random.chance(50)
        ? `${operand('a time')} - ${operand('a time')}`
        : `${operand(type)} ${sign} ${operand(type)}`;
    if (type !== 'an int' && type !== 'a double') return undefined;
    const rest = [0, ...random.some(1, () => 0)].map(
      () => ` ${random.pick([...'+-*/'])} ${operand(random.pick([type, 'an int']))}`,
    );
    return (random.chance(15) ? '-' : '') + operand(type) + rest.join('');
  }

  #literal(type: string, depth: number): string {
    const random = this.#random;
    const sign = random.chance(15) ? '-' : '';
    const enums = Object.keys(CONTEXTS[this.#context].enums);
    const item = (): string =>
      this.value(random.pick(TYPES.filter((each) => !/time|duration/.test(each))), depth);
    switch (type) {
      case 'a string':
        return this.#string(STRINGS);
      case 'an int':
        return enums.length > 0 && random.chance(8) ? random.pick(enums) : sign + random.pick(INTS);
      case 'a double':
        return sign + random.pick(DOUBLES);
      case 'a bool':
        return random.pick(['true', 'false']);
      case 'bytes':
        return random.pick(BYTES);
      case 'a list': {
        const itemType = random.pick(['a string', 'an int', 'a double', undefined]);
        return `[${random.some(depth < -1 ? 0 : 4, () => (itemType ? this.value(itemType, depth) : item())).join(', ')}]`;
      }
      case 'a map':
        return `{${random.some(depth < -1 ? 0 : 3, () => `${literal(random.pick(KEYS))}: ${item()}`).join(', ')}}`;
      case 'a time':
        return `Unix(${sign}${random.pick(INTS.slice(0, -2))})`;
      case 'a duration':
        return `Duration(${literal(random.pick(['1s', '-90m', '1ns', '1.5ms', '24h']))})`;
      default:
        return 'nil';
    }
  }

  #string(pool: string[]): string {
    const text = this.#random.pick(pool);
    const mayMutate = !isMalformedDifferently(text) && this.#random.chance(20);
    return literal(mayMutate ? this.#random.mutate(text, CHARACTERS) : text);
  }

  call(definition: KnownFunction, depth: number): string {
    const random = this.#random;
    this.used.add(definition.name);
    if (OBSERVERS[definition.name]) return OBSERVERS[definition.name];
    const written: string[] = [];
    let isNamed = false;
    for (const [key, kind] of Object.entries(definition.parameters)) {
      const isLeftOut = kind.endsWith('?') && random.chance(45);
      isNamed ||= isLeftOut || random.chance(4);
      if (isLeftOut) continue;
      const argument = this.#argument(definition, key, kind.replace('?', ''), depth);
      written.push(isNamed ? `${argumentName(key)} = ${argument}` : argument);
    }
    return `${definition.name}(${written.join(', ')})`;
  }

  #stringsFor({ name, parameters, examples }: KnownFunction, key: string): string[] {
    const isFirst = Object.keys(parameters)[0] === key;
    const own =
      STRINGS_FOR[`${name}.${key}`] ??
      STRINGS_FOR[key] ??
      (isFirst ? STRINGS_FOR[`${name.slice(-3)}.`] : undefined);
    const pattern = (): string => this.#random.some(4, () => this.#random.pick(PATTERN_PIECES)).join('');
    const example = examples.get(key)?.string;
    return [
      ...(own ?? (/pattern$/i.test(key) ? [pattern(), pattern()] : [])),
      ...(example === undefined ? [] : [example]),
    ];
  }

  #argument(definition: KnownFunction, key: string, kind: string, depth: number): string {
    const random = this.#random;
    const example = definition.examples.get(key);
    if (example && example.string === undefined && random.chance(30)) return example.text;
    const list = (itemKind: string): string =>
      `[${random.some(3, () => this.#argument({ ...definition, examples: new Map() }, key, itemKind, depth - 1)).join(', ')}]`;
    if (definition.name === 'Format' && kind === 'any') return this.#printable();
    if (kind.endsWith('[]')) return list(kind.slice(0, -2));
    if (kind.endsWith('Slice'))
      return random.chance(70) ? list(kind.slice(0, -5)) : this.value('a list', depth);
    if (kind.startsWith('lambda')) return this.#lambda(Number(kind.at(-1)), key, depth);
    if (/target$/i.test(kind)) return this.#target(kind);
    if (kind === 'function') return random.pick(['SHA1', 'ToUpperCase', 'Murmur3Hash', 'FNV', 'Split']);
    if (kind === 'intLiteral') return random.pick(INTS.slice(0, 10));
    if (kind === 'doubleLiteral') return random.pick(DOUBLES);
    if (kind === 'boolLiteral') return random.pick(['true', 'false']);

    const strings = this.#stringsFor(definition, key);
    // How a malformed XPath is read is a listed difference.
    if (key === 'xPath') return literal(random.pick(strings));
    if (kind === 'stringLiteral')
      return this.#string(strings.length > 0 && random.chance(95) ? strings : STRINGS);
    if (strings.length > 0 && random.chance(STRINGS_FOR[key] || strings.length > 1 ? 85 : 45)) {
      // Through a converter, so that the function cannot prepare it at load.
      return random.chance(20) ? `Coalesce([${this.#string(strings)}])` : this.#string(strings);
    }
    if (kind === 'int' && random.chance(60)) return random.pick(INTS.slice(0, 10));
    const anyType = key === 'source' ? random.pick(['a list', 'a map']) : random.pick(TYPES);
    return this.value(TYPE_OF_KIND[kind] ?? anyType, depth - 1);
  }

  /** For a map, a list or a time, `Format` prints Go's private fields: a listed difference. */
  #printable(): string {
    const type = this.#random.pick(TYPES.filter((each) => !/map|list|time/.test(each)));
    const paths = this.#paths.filter((path) => path.type === type);
    return paths.length > 0 && this.#random.chance(40)
      ? this.#random.pick(paths).text
      : this.#literal(type, 0);
  }

  #target(kind: string): string {
    const random = this.#random;
    const type =
      { mapTarget: 'a map', listTarget: 'a list' }[kind] ??
      random.pick(['a string', 'a string', 'a list', 'nil']);
    const fitting = this.#paths.filter((path) => path.type === type && !path.text.startsWith('otelcol'));
    return random.pick(fitting.length > 0 && random.chance(92) ? fitting : this.#paths).text;
  }

  #lambda(count: number, key: string, depth: number): string {
    const random = this.#random;
    const outer = this.#locals;
    const names = ['a', 'b', 'c']
      .slice(0, count)
      .map((name) => (random.chance(20) ? '_' : name + outer.length));
    this.#locals = [...outer, ...names.filter((name) => name !== '_')];
    const isTest = /predicate|condition/.test(key) ? random.chance(95) : random.chance(10);
    const body = isTest
      ? this.condition(depth - 1)
      : this.value(key === 'keyMapper' ? 'a string' : random.pick(TYPES), depth - 1);
    this.#locals = outer;
    return `(${names.join(', ')}) => ${body}`;
  }
}
