import type { ConfigurationModel } from '@opentelemetry/configuration';
import { messageOf } from '../../diagnostics/printable.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import type { Findings } from '../pipeline-file/findings.ts';
import type { Position } from '../pipeline-file/tree.ts';
import type { ValueType } from '../variables/types.ts';

export type Path = readonly (string | number)[];

/** A function for each key that a one-key map, such as an exporter or a sampler, may have. */
type Cases<Holder, Result> = {
  readonly [Name in keyof Holder as string extends Name ? never : Name]?: (
    settings: NonNullable<Holder[Name]>,
  ) => Result | undefined;
};

interface Visit {
  readonly path: Path;
  readonly unread: Set<string>;
}

/** A file's model, which notes each key that is read. So a setting that nothing honours cannot go unreported. */
export class Reading {
  readonly model: ConfigurationModel;
  readonly #findings: Findings;
  readonly #positionOf: (path: Path) => Position;
  readonly #visits = new Map<object, Visit>();

  constructor(model: ConfigurationModel, findings: Findings, positionOf: (path: Path) => Position) {
    this.#findings = findings;
    this.#positionOf = positionOf;
    this.model = this.#watch(model, []);
  }

  pathOf(part: object, ...below: Path): Path {
    return [...this.#visits.get(part)!.path, ...below];
  }

  /** As in `otel.yaml: tracer_provider.processors[0]`. */
  nameOf(part: object): string {
    return `${this.#findings.file}: ${dotted(this.pathOf(part))}`;
  }

  fail(path: Path, message: string): undefined {
    this.#findings.fail(this.#positionOf(path), `${dotted(path)}: ${message}.`);
  }

  warn(path: Path, message: string): void {
    this.#findings.warn(this.#positionOf(path), `${dotted(path)}: ${message}.`);
  }

  /** Calls the case that the map's only key names. A key without a value has every default. */
  choose<Holder extends object, Result>(holder: Holder, cases: Cases<Holder, Result>): Result | undefined {
    const known = Object.keys(cases);
    const [name, second] = Object.keys(holder);
    if (name === undefined || second !== undefined)
      return this.fail(this.pathOf(holder), `expected exactly one of ${known.join(', ')}`);
    const path = this.pathOf(holder, name);
    if (!known.includes(name)) return this.refuse(path, name, known);
    const settings = (holder as Record<string, unknown>)[name] ?? this.#watch({}, path);
    return (cases as Record<string, (settings: unknown) => Result>)[name]!(settings);
  }

  refuse(path: Path, name: string, known: readonly string[]): undefined {
    const hint = didYouMean(name, known);
    return this.fail(path, `"${name}" is not supported.${hint} Use one of ${known.join(', ')}`);
  }

  /** Reads a setting as the variable of the same meaning is read. */
  parse<Holder extends object, Value>(
    holder: Holder,
    key: keyof Holder & string,
    type: ValueType<Value>,
  ): Value | undefined {
    const value = holder[key];
    if (value == null || value === '') return undefined;
    const path = this.pathOf(holder, key);
    try {
      return type.parse(String(value), (problem) => this.warn(path, problem));
    } catch (error) {
      return this.fail(path, messageOf(error));
    }
  }

  reportUnread(): void {
    for (const { path, unread } of this.#visits.values())
      for (const key of unread) this.warn([...path, key], 'this setting is not supported, and has no effect');
  }

  #watch<Part extends object>(part: Part, path: Path): Part {
    const isList = Array.isArray(part);
    const unread = new Set(isList ? [] : Object.keys(part));
    const children = new Map<string, object>();
    const watched = new Proxy(part, {
      get: (target, key) => {
        const value: unknown = Reflect.get(target, key);
        if (typeof key !== 'string') return value;
        unread.delete(key);
        if (typeof value !== 'object' || value === null) return value;
        if (!children.has(key)) children.set(key, this.#watch(value, [...path, isList ? Number(key) : key]));
        return children.get(key);
      },
    });
    this.#visits.set(watched, { path, unread });
    return watched;
  }
}

function dotted(path: Path): string {
  const text = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('');
  return text.slice(1) || 'the top level';
}
