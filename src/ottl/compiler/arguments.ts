// Turns the argument that a rule wrote into what a function's kind of parameter promises.
import { isDouble, isInt, toNumber, type Value } from '../../model/value.ts';
import * as coerce from '../runtime/coerce.ts';
import {
  constant,
  type Getter,
  type ParameterKind,
  type ParameterTypes,
  type Target,
} from '../runtime/definition.ts';
import { valueAsString } from '../runtime/stringify.ts';
import { type OttlValue, rawListType } from '../runtime/values.ts';
import { Fault } from '../syntax/fault.ts';
import type { Expression } from '../syntax/tree.ts';
import { converterArgument, lambdaArgument } from './callbacks.ts';
import { folded } from './collections.ts';
import { blaming, type Compiler } from './compiler.ts';
import { compileTarget } from './paths.ts';

/** `subject` names the parameter, for messages. */
type Build<Result> = (compiler: Compiler, node: Expression, subject: string) => Result;

function typed<Result>(
  convert: (value: OttlValue) => Result,
  fuse?: (raw: Getter) => Getter<Result>,
): Build<Getter<Result>> {
  return (compiler, node, subject) => {
    const raw = compiler.value(node);
    const { literal } = raw;
    const getter: Getter<Result> = literal
      ? constant(blaming(node, () => convert(literal.value), subject))
      : (fuse?.(raw) ?? ((frame) => convert(raw(frame))));
    getter.raw = raw;
    return getter;
  };
}

// Strings are most of what functions read. Closures of their own spare them an indirect call.
const string = typed(coerce.asString, (raw) => (frame) => coerce.asString(raw(frame)));
const stringLike = typed(coerce.likeString, (raw) => (frame) => {
  const value = raw(frame);
  return typeof value === 'string' ? value : coerce.likeString(value);
});

const any: Build<Getter> = (compiler, node) => compiler.value(node);

const target: Build<Target> = (compiler, node, subject) => {
  if (node.type === 'path') return compileTarget(compiler, node);
  const isKey = node.type === 'literal' && typeof node.value === 'string';
  throw new Fault(
    node,
    `${subject} must be a path`,
    isKey ? `Did you mean attributes[${JSON.stringify(node.value)}]?` : undefined,
  );
};

function typedTarget<Content extends OttlValue>(
  convert: (value: OttlValue) => Content,
): Build<Target<Content>> {
  return (compiler, node, subject) => {
    const { get, set } = target(compiler, node, subject);
    return { get: (frame) => convert(get(frame)), set };
  };
}

function literalOf<Result>(what: string, read: (value: Value) => Result | undefined): Build<Result> {
  return (_compiler, node, subject) => {
    const result = node.type === 'literal' ? read(node.value) : undefined;
    if (result === undefined) throw new Fault(node, `${subject} must be ${what}, written in the rule`);
    return result;
  };
}

const stringLiteral = literalOf('a string', (value) => (typeof value === 'string' ? value : undefined));
const doubleLiteral = literalOf('a double with no sign, such as 1.0', (value) =>
  isDouble(value) ? toNumber(value) : undefined,
);

function listOf<Item>(item: Build<Item>): Build<Item[]> {
  return (compiler, node, subject) => {
    if (node.type !== 'list') {
      throw new Fault(
        node,
        `${subject} must be a list, written in the rule`,
        'Put the items in brackets: [a, b].',
      );
    }
    return node.items.map((each) => item(compiler, each, `an item of ${subject}`));
  };
}

function sliceOf<Item>(
  item: Build<Getter<Item>>,
  convert: (value: OttlValue) => Item[],
): Build<Getter<Item[] | null>> {
  const dynamic = typed((value) => (value === null ? null : convert(value)));
  return (compiler, node, subject) => {
    if (node.type !== 'list') return dynamic(compiler, node, subject);
    const items = listOf(item)(compiler, node, subject);
    return folded(node, items, (frame) => items.map((each) => each(frame)));
  };
}

function itemsOf(value: OttlValue): OttlValue[] {
  if (value instanceof Uint8Array) return [...value];
  return Array.isArray(value) ? value : coerce.wrongType('a list', value);
}

function likeStrings(value: OttlValue): (string | null)[] {
  const isStored = Array.isArray(value) && rawListType(value) === undefined;
  return isStored ? (value as Value[]).map(valueAsString) : itemsOf(value).map(coerce.likeString);
}

export const ARGUMENT_BUILDERS: { [Kind in ParameterKind]: Build<ParameterTypes[Kind]> } = {
  any,
  string,
  int: typed(coerce.asInt),
  double: typed(coerce.asDouble),
  bool: typed(coerce.asBool),
  map: typed(coerce.asMap),
  list: typed(coerce.asList),
  time: typed(coerce.asTime),
  duration: typed(coerce.asDuration),
  stringLike,
  intLike: typed(coerce.likeInt),
  doubleLike: typed(coerce.likeDouble),
  boolLike: typed(coerce.likeBool),
  bytesLike: typed(coerce.likeBytes),
  target,
  mapTarget: typedTarget(coerce.asMap),
  listTarget: typedTarget(coerce.asList),
  stringLiteral,
  intLiteral: literalOf('an int with no sign', (value) => (isInt(value) ? value : undefined)),
  doubleLiteral,
  boolLiteral: literalOf('true or false', (value) => (typeof value === 'boolean' ? value : undefined)),
  'stringLiteral[]': listOf(stringLiteral),
  'doubleLiteral[]': listOf(doubleLiteral),
  'any[]': listOf(any),
  'string[]': listOf(string),
  stringSlice: sliceOf(string, (value) => itemsOf(value).map(coerce.asString)),
  stringLikeSlice: sliceOf(stringLike, likeStrings),
  function: converterArgument,
  lambda0: lambdaArgument(0),
  lambda1: lambdaArgument(1),
  lambda2: lambdaArgument(2),
  lambda3: lambdaArgument(3),
};
