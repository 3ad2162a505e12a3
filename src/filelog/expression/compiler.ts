import type { Environment } from '../../config/pipeline-file/variables.ts';
import { messageOf } from '../../diagnostics/printable.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import type { Value } from '../../model/value.ts';
import { compileRegex, type Regex } from '../../ottl/regex/regex.ts';
import type { Entry } from '../entries/entry.ts';
import { asBoolean, asText, member, onText, OPERATIONS } from './operations.ts';
import type { Node } from './parser.ts';
import { ExpressionError } from './tokens.ts';

/** The result may be part of the entry: copy it before storing it. Throws an OttlError. */
export type Evaluate = (entry: Entry) => Value;

type NodeOf<Kind extends Node['kind']> = Node & { kind: Kind };

const VARIABLES = new Map<string, Evaluate>([
  ['body', (entry) => entry.body],
  ['attributes', (entry) => entry.attributes],
  ['resource', (entry) => entry.resource],
]);

function compileVariable({ name, offset }: NodeOf<'variable'>): Evaluate {
  const variable = VARIABLES.get(name);
  if (variable) return variable;
  const hint = didYouMean(name, VARIABLES.keys()) || ' There are body, attributes and resource.';
  throw new ExpressionError(`the variable "${name}" is not supported.${hint}`, offset);
}

function compilePath(node: NodeOf<'path'>, env: Environment): Evaluate {
  const base = compile(node.base, env);
  const steps = node.steps.map(({ key, isOptional }) => ({ key: compile(key, env), isOptional }));
  return (entry) => {
    let value = base(entry);
    for (const { key, isOptional } of steps) {
      if (isOptional && value === null) return null;
      value = member(value, key(entry));
    }
    return value;
  };
}

function matcherFor(pattern: Node): (text: string, source: string) => boolean {
  let regex: Regex | undefined;
  try {
    if (pattern.kind === 'literal') regex = compileRegex(asText(pattern.value));
  } catch (error) {
    throw new ExpressionError(messageOf(error), pattern.offset);
  }
  return (text, source) => (regex?.source === source ? regex : (regex = compileRegex(source))).test(text);
}

function compileBinary(node: NodeOf<'binary'>, env: Environment): Evaluate {
  const left = compile(node.left, env);
  const right = compile(node.right, env);
  // As in the Collector, only `true` ends an `or`, and only `true` lets an `and` go on.
  switch (node.operator) {
    case 'or':
      return (entry) => left(entry) === true || right(entry);
    case 'and':
      return (entry) => {
        const value = left(entry);
        return value === true ? right(entry) : value;
      };
    case '??':
      return (entry) => left(entry) ?? right(entry);
  }
  const operation = OPERATIONS[node.operator] ?? onText('matches', matcherFor(node.right));
  const isNot = node.left.kind === 'not' && node.right.kind === 'literal';
  if (isNot && typeof node.right.value !== 'boolean' && node.right.value !== null) {
    throw new ExpressionError(
      `"not" binds tighter than "${node.operator}"; add brackets after it`,
      node.left.offset,
    );
  }
  return (entry) => operation(left(entry), right(entry));
}

export function compile(node: Node, env: Environment): Evaluate {
  switch (node.kind) {
    case 'literal':
      return () => node.value;
    case 'variable':
      return compileVariable(node);
    case 'path':
      return compilePath(node, env);
    case 'binary':
      return compileBinary(node, env);
    case 'list': {
      const items = node.items.map((item) => compile(item, env));
      return (entry) => items.map((item) => item(entry));
    }
    case 'env': {
      const name = compile(node.name, env);
      return (entry) => {
        const value = env[asText(name(entry))];
        return typeof value === 'string' ? value : '';
      };
    }
    case 'not': {
      const operand = compile(node.operand, env);
      return (entry) => !asBoolean(operand(entry));
    }
    case 'negate': {
      const operand = compile(node.operand, env);
      return (entry) => OPERATIONS['-']!(0, operand(entry));
    }
    case 'choice': {
      const condition = compile(node.condition, env);
      const [ifTrue, ifFalse] = [compile(node.ifTrue, env), compile(node.ifFalse, env)];
      return (entry) => (asBoolean(condition(entry)) ? ifTrue(entry) : ifFalse(entry));
    }
  }
}
