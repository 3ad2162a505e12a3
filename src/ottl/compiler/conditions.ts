import { wrongType } from '../runtime/coerce.ts';
import { equals, order } from '../runtime/compare.ts';
import { constant, type Getter } from '../runtime/definition.ts';
import type { Frame } from '../runtime/frame.ts';
import type { OttlValue } from '../runtime/values.ts';
import type { Comparator, Expression, NodeOf } from '../syntax/tree.ts';
import type { Compiler } from './compiler.ts';

type Test = Getter<boolean>;

export function compileCondition(compiler: Compiler, node: Expression): Test {
  switch (node.type) {
    case 'group':
      return compiler.condition(node.inner);
    case 'and':
    case 'or':
      return junction(
        node.type === 'or',
        node.operands.map((operand) => compiler.condition(operand)),
      );
    case 'not':
      return negate(compiler.condition(node.operand));
    case 'comparison':
      return compileComparison(compiler, node);
    default:
      return expectBool(compiler.value(node));
  }
}

function expectBool(value: Getter): Test {
  if (value.literal) return value as Test;
  return (frame) => {
    const result = value(frame);
    return typeof result === 'boolean' ? result : wrongType('a bool as a condition', result);
  };
}

function negate(test: Test): Test {
  return test.literal ? constant(!test.literal.value) : (frame) => !test(frame);
}

/** `decisive` is the answer that ends the evaluation: true for `or`, false for `and`. */
function junction(decisive: boolean, operands: Test[]): Test {
  // As in the Collector, a constant decides even if an operand before it would fail.
  if (operands.some((test) => test.literal?.value === decisive)) return constant(decisive);
  const tests = operands.filter((test) => !test.literal);
  const [first, second, third] = tests;
  if (!first || !second) return first ?? constant(!decisive);
  if (!third) {
    return decisive ? (frame) => first(frame) || second(frame) : (frame) => first(frame) && second(frame);
  }
  return (frame) => {
    for (const test of tests) if (test(frame) === decisive) return decisive;
    return !decisive;
  };
}

function compileComparison(compiler: Compiler, node: NodeOf<'comparison'>): Test {
  const left = compiler.value(node.left);
  const right = compiler.value(node.right);
  const test =
    againstLiteral(node.operator, left, right) ??
    againstNumber(node.operator, left, right) ??
    compare(node.operator, left, right);
  return left.literal && right.literal ? constant(test(undefined as unknown as Frame)) : test;
}

function compare(operator: Comparator, left: Getter, right: Getter): Test {
  switch (operator) {
    case '==':
      return (frame) => equals(left(frame), right(frame));
    case '!=':
      return (frame) => !equals(left(frame), right(frame));
    case '<':
      return (frame) => order(left(frame), right(frame)) < 0;
    case '<=':
      return (frame) => order(left(frame), right(frame)) <= 0;
    case '>':
      return (frame) => order(left(frame), right(frame)) > 0;
    case '>=':
      return (frame) => order(left(frame), right(frame)) >= 0;
  }
}

/** A string, a bool and nil are equal only to themselves, which JavaScript can test by itself. */
function againstLiteral(operator: Comparator, left: Getter, right: Getter): Test | undefined {
  const literal = right.literal?.value;
  if (literal !== null && typeof literal !== 'string' && typeof literal !== 'boolean') return undefined;
  if (operator === '==') return (frame) => left(frame) === literal;
  return operator === '!=' ? (frame) => left(frame) !== literal : undefined;
}

/** A literal number is finite, so its difference from another has the sign of their order. */
function againstNumber(operator: Comparator, left: Getter, right: Getter): Test | undefined {
  const literal = right.literal?.value;
  if (typeof literal !== 'number') return undefined;
  const difference = (value: OttlValue): number =>
    typeof value === 'number' ? value - literal : order(value, literal);
  switch (operator) {
    case '==':
      return (frame) => difference(left(frame)) === 0;
    case '!=':
      return (frame) => difference(left(frame)) !== 0;
    case '<':
      return (frame) => difference(left(frame)) < 0;
    case '<=':
      return (frame) => difference(left(frame)) <= 0;
    case '>':
      return (frame) => difference(left(frame)) > 0;
    case '>=':
      return (frame) => difference(left(frame)) >= 0;
  }
}
