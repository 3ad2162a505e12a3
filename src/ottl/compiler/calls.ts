import {
  argumentName,
  type Arguments,
  type Evaluate,
  type FunctionDefinition,
  type Getter,
  type ParameterKind,
  type Signature,
} from '../runtime/definition.ts';
import { Fault } from '../syntax/fault.ts';
import type { Call, Name } from '../syntax/tree.ts';
import { ARGUMENT_BUILDERS } from './arguments.ts';
import { blaming, type Compiler, nearest } from './compiler.ts';
import { indexed } from './indexing.ts';
import { isEditor, resolveFunction } from './resolve-function.ts';

export function compileEditor(compiler: Compiler, call: Call): Evaluate<unknown> {
  return bind(compiler, resolveFunction(compiler, call.callee), call);
}

export function compileConverter(compiler: Compiler, call: Call): Getter {
  const definition = resolveFunction(compiler, call.callee);
  if (isEditor(definition.name)) {
    const advice = 'An editor can only start a statement.';
    throw new Fault(call.callee, `${definition.name} is an editor, and has no value`, advice);
  }
  const bound = bind(compiler, definition, call) as Getter;
  // A function may hand back one of its own arguments, whose marks do not hold for the call.
  const isMarked = bound.literal !== undefined || bound.raw !== undefined || bound.fresh !== undefined;
  const evaluate: Getter = isMarked ? (frame) => bound(frame) : bound;
  if (definition.fresh) evaluate.fresh = true;
  return indexed(
    evaluate,
    call.keys.map((key) => compiler.value(key)),
  );
}

function usage({ name, parameters }: FunctionDefinition): string {
  const list = Object.entries(parameters).map(
    ([key, kind]) => argumentName(key) + (kind.endsWith('?') ? '?' : ''),
  );
  return `Call it as ${name}(${list.join(', ')}).`;
}

/** The Collector turns the name into camel case, so `utf8_safe` and `utf8Safe` are the same. */
function parameterCalled(definition: FunctionDefinition, label: Name): string {
  const keys = Object.keys(definition.parameters);
  const wanted = label.name
    .replace(/(?<=[A-Z])[A-Z]/g, (letter) => letter.toLowerCase())
    .replace(/(?<=[_\d])[a-z]/g, (letter) => letter.toUpperCase())
    .replaceAll('_', '');
  const key = keys.find((candidate) => candidate === wanted || argumentName(candidate) === label.name);
  if (key !== undefined) return key;
  const advice = nearest(label.name, keys.map(argumentName)) ?? usage(definition);
  throw new Fault(label, `${definition.name} has no parameter ${label.name}`, advice);
}

function bind(compiler: Compiler, definition: FunctionDefinition, call: Call): Evaluate<unknown> {
  const { name, parameters } = definition;
  const keys = Object.keys(parameters);
  // The Collector never looks at the arguments of a function that takes none.
  const given = keys.length > 0 ? call.arguments : [];
  const extra = given[keys.length];
  if (extra) throw new Fault(extra.label ?? extra.value, `too many arguments for ${name}`, usage(definition));

  const built: Record<string, unknown> = {};
  let sawLabel = false;
  for (const [position, { label, value }] of given.entries()) {
    if (sawLabel && !label)
      throw new Fault(value, 'an argument after a named one needs a name too', usage(definition));
    sawLabel ||= label !== undefined;
    const key = label ? parameterCalled(definition, label) : keys[position]!;
    const kind = parameters[key]!.replace('?', '') as ParameterKind;
    built[key] = ARGUMENT_BUILDERS[kind](compiler, value, `the ${argumentName(key)} of ${name}`);
  }
  const missing = keys.find((key) => !parameters[key]!.endsWith('?') && !Object.hasOwn(built, key));
  if (missing) throw new Fault(call, `${name} needs its ${argumentName(missing)}`, usage(definition));
  return blaming(call, () => definition.compile(built as Arguments<Signature>), name);
}
