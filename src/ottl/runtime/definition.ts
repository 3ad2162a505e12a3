import type { Int, Value, ValueMap } from '../../model/value.ts';
import type { ContextName, Frame } from './frame.ts';
import type { Duration, OttlValue, Time } from './values.ts';

export type Evaluate<Result = OttlValue> = (frame: Frame) => Result;

/** Reads an argument and coerces it, or throws. What it returns is not a copy: do not change it. */
export interface Getter<Result = OttlValue> extends Evaluate<Result> {
  /** Set when the argument is known at load. */
  literal?: { value: Result };
  /** On a typed getter: the same argument without the coercion. */
  raw?: Getter;
  /** Every result is new, holds only model values and is referred to by nothing else. */
  fresh?: boolean;
}

/** A path that an editor writes to. */
export interface Target<Content = OttlValue> {
  /** The live value, safe to change in place: a shared resource or scope is copied first. */
  get(frame: Frame): Content;
  /** Stores a copy, or with `owned` the model value itself. Storing what `get` gave is cheap. */
  set(frame: Frame, value: Content, owned?: boolean): void;
  /** On a part of a shared resource or scope: makes the copy now, as `get` and `set` would. */
  own?(frame: Frame): void;
}

/** What `compile` receives for each kind of parameter. The comments name the Collector's types. */
export interface ParameterTypes {
  /** Getter */
  any: Getter;
  /** StringGetter and its kin throw an OttlTypeError for any other type; at load, for a literal. */
  string: Getter<string>;
  int: Getter<Int>;
  double: Getter<number>;
  bool: Getter<boolean>;
  map: Getter<ValueMap>;
  list: Getter<Value[]>;
  time: Getter<Time>;
  duration: Getter<Duration>;
  /** StringLikeGetter and its kin convert what they can, and give null for nil. */
  stringLike: Getter<string | null>;
  intLike: Getter<Int | null>;
  doubleLike: Getter<number | null>;
  boolLike: Getter<boolean | null>;
  bytesLike: Getter<Uint8Array | null>;
  /** Setter and GetSetter, PMapGetSetter, PSliceGetSetter */
  target: Target;
  mapTarget: Target<ValueMap>;
  listTarget: Target<Value[]>;
  /** string, int64, float64, bool, []string, []float64 */
  stringLiteral: string;
  intLiteral: Int;
  doubleLiteral: number;
  boolLiteral: boolean;
  'stringLiteral[]': string[];
  'doubleLiteral[]': number[];
  /** []Getter, []StringGetter: a list written out in the rule. */
  'any[]': Getter[];
  'string[]': Getter<string>[];
  /** SliceGetter: a list written out, or a path or converter that gives one. Null for nil. */
  stringSlice: Getter<string[] | null>;
  stringLikeSlice: Getter<(string | null)[] | null>;
  /** FunctionGetter: the name of a converter that takes one string. */
  function: (frame: Frame, text: string) => OttlValue;
  /** LambdaExpression, by its number of parameters. */
  lambda0: (frame: Frame) => OttlValue;
  lambda1: (frame: Frame, first: OttlValue) => OttlValue;
  lambda2: (frame: Frame, first: OttlValue, second: OttlValue) => OttlValue;
  lambda3: (frame: Frame, first: OttlValue, second: OttlValue, third: OttlValue) => OttlValue;
}

export type ParameterKind = keyof ParameterTypes;

/** In order. A `?` makes one optional. Rules name them in snake case: `utf8Safe` is `utf8_safe`. */
export type Signature = Record<string, ParameterKind | `${ParameterKind}?`>;

export type Arguments<Parameters extends Signature> = {
  [Name in keyof Parameters]: Parameters[Name] extends `${infer Kind extends ParameterKind}?`
    ? ParameterTypes[Kind] | undefined
    : ParameterTypes[Parameters[Name] & ParameterKind];
};

export interface Example {
  /** An expression for a converter, a statement for an editor. */
  rule: string;
  /** What it gives or changes, as the function reference prints it. */
  result: string;
  /** The name of the sample record that it runs on; a log by default. */
  on?: string;
}

export interface FunctionDefinition<Parameters extends Signature = Signature> {
  /** A converter starts with a capital; an editor does not. */
  name: string;
  parameters: Parameters;
  summary?: string;
  example?: Example;
  /** Where it may be used; everywhere by default. */
  contexts?: readonly ContextName[];
  /** The one processor that has it; both by default. */
  processor?: 'filter' | 'transform';
  /** Every result is new and holds only model values, so that `set` need not copy it. */
  fresh?: boolean;
  /** Runs once, at load: check and precompile here, and throw an OttlError to refuse the rule. */
  compile(parameters: Arguments<Parameters>): Evaluate<OttlValue | void>;
}

export function defineFunction<const Parameters extends Signature>(
  definition: FunctionDefinition<Parameters>,
): FunctionDefinition {
  return definition as FunctionDefinition;
}

export function constant<Result>(value: Result): Getter<Result> {
  const getter: Getter<Result> = () => value;
  getter.literal = { value };
  return getter;
}

/** Applies `prepare` at load to a literal, and otherwise whenever the argument changes. */
export function derive<Input, Result>(
  getter: Getter<Input>,
  prepare: (input: Input) => Result,
): Getter<Result> {
  if (getter.literal) return constant(prepare(getter.literal.value));
  let last: { input: Input; result: Result } | undefined;
  return (frame) => {
    const input = getter(frame);
    // A map or a list may have changed inside.
    if (typeof input === 'object') return prepare(input);
    if (last === undefined || last.input !== input) last = { input, result: prepare(input) };
    return last.result;
  };
}

/** The name by which a rule passes a parameter. */
export function argumentName(parameter: string): string {
  return parameter.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}
