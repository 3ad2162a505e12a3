import { fromJs } from '../../model/js-value.ts';
import { type Value, WholeDouble } from '../../model/value.ts';
import { ARGUMENT_BUILDERS } from '../compiler/arguments.ts';
import type { Library } from '../compiler/compiler.ts';
import { isEditor } from '../compiler/resolve-function.ts';
import { builtInFunctions, findBuiltIn } from '../functions/table.ts';
import type { Arguments, Evaluate, FunctionDefinition, Signature, Target } from '../runtime/definition.ts';
import { OttlError } from '../runtime/errors.ts';
import { Duration, Id, type OttlValue, Structure, Time } from '../runtime/values.ts';

/** A function of the user's. A converter may return plain JavaScript values, which are copied. */
export interface UserFunction<Parameters extends Signature = Signature> extends Pick<
  FunctionDefinition<Parameters>,
  'name' | 'parameters' | 'contexts'
> {
  /** Runs once, at load. Throw to refuse the rule. */
  compile(parameters: Arguments<Parameters>): Evaluate<unknown>;
}

const MAX_RESULT_DEPTH = 32;
const registered = new Map<string, FunctionDefinition>();

/** Makes a function available to every rule that this process compiles from now on. */
export function registerFunction<const Parameters extends Signature>(
  definition: UserFunction<Parameters>,
): void {
  const adopted = adopt(definition as UserFunction);
  if (registered.has(adopted.name) || findBuiltIn(adopted.name)) {
    throw new TypeError(`There is already an OTTL function called ${adopted.name}`);
  }
  registered.set(adopted.name, adopted);
}

export function createLibrary(processor: Library['processor'], extra: readonly UserFunction[] = []): Library {
  const own = new Map([
    ...registered,
    ...extra.map((definition) => [definition.name, adopt(definition)] as const),
  ]);
  return {
    processor,
    find: (name) => own.get(name) ?? findBuiltIn(name),
    all: () => [...own.values(), ...builtInFunctions()],
  };
}

function check({ name, parameters, compile }: UserFunction): void {
  if (typeof name !== 'string' || !/^[a-zA-Z]\w*$/.test(name)) {
    throw new TypeError('The name of an OTTL function is a letter, then letters, digits and underscores');
  }
  if (typeof compile !== 'function' || typeof parameters !== 'object' || parameters === null) {
    throw new TypeError(`The OTTL function ${name} needs "parameters" and "compile"`);
  }
  for (const [key, kind] of Object.entries(parameters)) {
    if (!Object.hasOwn(ARGUMENT_BUILDERS, String(kind).replace(/\?$/, ''))) {
      const kinds = Object.keys(ARGUMENT_BUILDERS).join(', ');
      throw new TypeError(
        `The parameter ${key} of ${name} has the kind "${kind}", which is not one of ${kinds}`,
      );
    }
  }
}

function adopt(definition: UserFunction): FunctionDefinition {
  check(definition);
  const { name, parameters, contexts } = definition;
  return {
    name,
    parameters,
    contexts,
    compile(bound) {
      const evaluate = definition.compile(
        Object.fromEntries(
          Object.entries(bound).map(([key, argument]) => [
            key,
            /target/i.test(parameters[key]!) ? copying(argument as Target) : argument,
          ]),
        ),
      );
      if (typeof evaluate !== 'function') throw new OttlError('"compile" must return a function');
      if (isEditor(name)) return (frame) => void evaluate(frame);
      return (frame) => adoptValue(evaluate(frame));
    },
  };
}

function copying({ get, set }: Target): Target {
  return { get, set: (frame, value) => set(frame, adoptValue(value)) };
}

function adoptValue(input: unknown): OttlValue {
  const isOpaque = [Time, Duration, Id, Structure].some((type) => input instanceof type);
  return isOpaque ? (input as OttlValue) : toValue(input, 0);
}

/** Takes the engine's own maps, lists and doubles as well as plain JavaScript values. */
function toValue(input: unknown, depth: number): Value {
  if (input === undefined || input instanceof WholeDouble) return input ?? null;
  if (depth <= MAX_RESULT_DEPTH) {
    if (Array.isArray(input)) return Array.from(input, (item) => toValue(item, depth + 1));
    const isPlain = typeof input === 'object' && input?.constructor === Object;
    if (input instanceof Map || isPlain) {
      const entries: [unknown, unknown][] = input instanceof Map ? [...input] : Object.entries(input);
      return new Map(entries.map(([key, item]) => [String(key), toValue(item, depth + 1)]));
    }
    const value = fromJs(input);
    if (value !== undefined) return value;
  }
  throw new OttlError('the function gave a value that telemetry cannot hold');
}
