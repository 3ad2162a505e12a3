import { type Int, isDouble, isInt, makeDouble, makeInt, toNumber } from '../../model/value.ts';
import { wrongType } from '../runtime/coerce.ts';
import { constant, type Getter } from '../runtime/definition.ts';
import { OttlError } from '../runtime/errors.ts';
import { MAX_INT64, MIN_INT64 } from '../runtime/numbers.ts';
import { describeType, Duration, type OttlValue, Time } from '../runtime/values.ts';
import type { MathOperator, NodeOf } from '../syntax/tree.ts';
import type { Compiler } from './compiler.ts';

export function compileMath(compiler: Compiler, node: NodeOf<'math'>): Getter {
  const first = compiler.value(node.first);
  const steps = node.rest.map(({ operator, operand }) => ({ operator, operand: compiler.value(operand) }));
  if (steps.length === 1) {
    const { operator, operand } = steps[0]!;
    return (frame) => calculate(operator, first(frame), operand(frame));
  }
  return (frame) => {
    let result = first(frame);
    for (const { operator, operand } of steps) result = calculate(operator, result, operand(frame));
    return result;
  };
}

export function compileSign(compiler: Compiler, node: NodeOf<'sign'>): Getter {
  const operand = compiler.value(node.operand);
  if (node.operator === '+') return operand;
  return operand.literal ? constant(negate(operand.literal.value)) : (frame) => negate(operand(frame));
}

function negate(value: OttlValue): OttlValue {
  if (isInt(value)) return calculateInts('-', 0, value);
  return isDouble(value) ? makeDouble(-toNumber(value)) : wrongType('a number after "-"', value);
}

function calculate(operator: MathOperator, left: OttlValue, right: OttlValue): OttlValue {
  if (!(isInt(left) || isDouble(left)) || !(isInt(right) || isDouble(right))) {
    return calculateTimes(operator, left, right);
  }
  if (operator === '/' && toNumber(right) === 0) throw new OttlError('division by zero');
  if (isInt(left) && isInt(right)) return calculateInts(operator, left, right);
  return makeDouble(onNumbers(operator, toNumber(left), toNumber(right)));
}

function onNumbers(operator: MathOperator, left: number, right: number): number {
  if (operator === '+') return left + right;
  if (operator === '-') return left - right;
  return operator === '*' ? left * right : left / right;
}

function calculateInts(operator: MathOperator, left: Int, right: Int): Int {
  if (typeof left === 'number' && typeof right === 'number') {
    // Without its remainder a quotient is exact, so it cannot be rounded up to the next int.
    const result = onNumbers(operator, operator === '/' ? left - (left % right) : left, right);
    if (Number.isSafeInteger(result)) return result || 0;
  }
  const [wideLeft, wideRight] = [BigInt(left), BigInt(right)];
  if (operator === '+') return makeInt(wideLeft + wideRight);
  if (operator === '-') return makeInt(wideLeft - wideRight);
  return makeInt(operator === '*' ? wideLeft * wideRight : wideLeft / wideRight);
}

function calculateTimes(operator: MathOperator, left: OttlValue, right: OttlValue): OttlValue {
  if (operator === '-' && left instanceof Time && right instanceof Time) {
    const nanos = left.nanos - right.nanos;
    return new Duration(nanos > MAX_INT64 ? MAX_INT64 : nanos < MIN_INT64 ? MIN_INT64 : nanos);
  }
  if (operator === '+' && left instanceof Duration && right instanceof Time) {
    return new Time(right.nanos + left.nanos, right.zone);
  }
  if ((operator === '+' || operator === '-') && right instanceof Duration) {
    const change = operator === '+' ? right.nanos : BigInt.asIntN(64, -right.nanos);
    if (left instanceof Time) return new Time(left.nanos + change, left.zone);
    if (left instanceof Duration) return new Duration(BigInt.asIntN(64, left.nanos + change));
  }
  throw new OttlError(`cannot calculate ${describeType(left)} ${operator} ${describeType(right)}`);
}
