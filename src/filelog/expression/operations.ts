import {
  isDouble,
  isInt,
  makeDouble,
  makeInt,
  toNumber,
  type Double,
  type Int,
  type Value,
} from '../../model/value.ts';
import { order } from '../../ottl/runtime/compare.ts';
import { OttlError } from '../../ottl/runtime/errors.ts';

type Operation = (left: Value, right: Value) => Value;

const isNumber = (value: Value): value is Int | Double => isInt(value) || isDouble(value);

/** Never the value itself, which a rule may be about to remove. */
export function describe(value: Value): string {
  if (value === null) return 'nil';
  if (isNumber(value)) return 'a number';
  if (value instanceof Map) return 'a map';
  if (value instanceof Uint8Array) return 'bytes';
  return Array.isArray(value) ? 'a list' : `a ${typeof value}`;
}

function mismatch(operator: string, left: Value, right: Value): never {
  throw new OttlError(`"${operator}" does not work on ${describe(left)} and ${describe(right)}`);
}

export function asBoolean(value: Value): boolean {
  if (typeof value !== 'boolean') throw new OttlError(`expected true or false, but got ${describe(value)}`);
  return value;
}

export function asText(value: Value): string {
  if (typeof value !== 'string') throw new OttlError(`expected a string, but got ${describe(value)}`);
  return value;
}

function equals(left: Value, right: Value): boolean {
  if (left === right) return true;
  if (typeof left === 'string') return false;
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => equals(item, right[index]!));
  }
  if (left instanceof Map && right instanceof Map) {
    return (
      left.size === right.size &&
      [...left].every(([key, item]) => right.has(key) && equals(item, right.get(key)!))
    );
  }
  return order(left, right) === 0;
}

function ordering(operator: string, test: (sign: number) => boolean): Operation {
  return (left, right) => {
    const comparable =
      typeof left === 'string' ? typeof right === 'string' : isNumber(left) && isNumber(right);
    return comparable ? test(order(left, right)) : mismatch(operator, left, right);
  };
}

/** With nil on either side, a test of text is false. */
export function onText(operator: string, test: (text: string, part: string) => boolean): Operation {
  return (left, right) => {
    if (typeof left === 'string' && typeof right === 'string') return test(left, right);
    return left === null || right === null ? false : mismatch(operator, left, right);
  };
}

function sum(operator: string, sign: 1 | -1, left: Value, right: Value): Value {
  if (isInt(left) && isInt(right)) return makeInt(BigInt(left) + BigInt(sign) * BigInt(right));
  if (isNumber(left) && isNumber(right)) return makeDouble(toNumber(left) + sign * toNumber(right));
  return mismatch(operator, left, right);
}

function isIn(item: Value, container: Value): boolean {
  if (Array.isArray(container)) return container.some((other) => equals(item, other));
  if (container instanceof Map && typeof item === 'string') return container.has(item);
  return container === null || (container instanceof Map && item === null)
    ? false
    : mismatch('in', item, container);
}

export function member(container: Value, key: Value): Value {
  if (container instanceof Map && typeof key === 'string') return container.get(key) ?? null;
  if (!Array.isArray(container) || !isNumber(key)) {
    throw new OttlError(`cannot look up ${describe(key)} in ${describe(container)}`);
  }
  const item = container.at(toNumber(key));
  if (item === undefined) throw new OttlError('the index is outside the list');
  return item;
}

/** The operators that always evaluate both sides. */
export const OPERATIONS: Readonly<Record<string, Operation>> = {
  '==': equals,
  '!=': (left, right) => !equals(left, right),
  '<': ordering('<', (sign) => sign < 0),
  '<=': ordering('<=', (sign) => sign <= 0),
  '>': ordering('>', (sign) => sign > 0),
  '>=': ordering('>=', (sign) => sign >= 0),
  '+': (left, right) =>
    typeof left === 'string' && typeof right === 'string' ? left + right : sum('+', 1, left, right),
  '-': (left, right) => sum('-', -1, left, right),
  in: isIn,
  contains: onText('contains', (text, part) => text.includes(part)),
  startsWith: onText('startsWith', (text, part) => text.startsWith(part)),
  endsWith: onText('endsWith', (text, part) => text.endsWith(part)),
};
