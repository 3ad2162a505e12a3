// The parser reads one general kind of expression, without backtracking. These checks then say where
// OTTL allows each form, which also lets them name the mistake.
import { isDouble, isInt } from '../../model/value.ts';
import { Fault } from './fault.ts';
import type { Expression } from './tree.ts';

/** Whether a node can only be a condition. `true` and a converter can be values too. */
export function isLogical(node: Expression): boolean {
  if (node.type !== 'group') return ['comparison', 'not', 'and', 'or'].includes(node.type);
  return isLogical(node.inner) || (node.inner.type === 'literal' && typeof node.inner.value === 'boolean');
}

export function asCondition(node: Expression): Expression {
  if (node.type === 'group') asCondition(node.inner);
  else if (
    !isLogical(node) &&
    node.type !== 'call' &&
    !(node.type === 'literal' && typeof node.value === 'boolean')
  ) {
    throw new Fault(
      node,
      'a value by itself is not a condition',
      'Compare it, as with "== true" or "!= nil".',
    );
  }
  return node;
}

export function asValue(node: Expression): Expression {
  if (isLogical(node)) {
    throw new Fault(node, 'a condition cannot be used as a value', 'In a statement, put it after "where".');
  }
  if (node.type === 'lambda') throw new Fault(node, 'a lambda can only be the argument of a function');
  if (node.type === 'group') asOperand(node.inner);
  return node;
}

export function asOperand(node: Expression): Expression {
  if (node.type === 'literal' && typeof node.value === 'string') {
    const advice = 'To join strings, write Concat(["a", "b"], "").';
    throw new Fault(node, 'a string cannot be in arithmetic or in parentheses', advice);
  }
  const isNumber = node.type === 'literal' && (isInt(node.value) || isDouble(node.value));
  if (!isNumber && ['literal', 'symbol', 'list', 'map'].includes(node.type)) {
    throw new Fault(node, 'arithmetic and parentheses take only numbers, paths and converters');
  }
  return asValue(node);
}

export function asKey(node: Expression): Expression {
  if (node.type === 'literal' && typeof node.value === 'string') return node;
  if (
    ['symbol', 'list', 'map'].includes(node.type) ||
    (node.type === 'literal' && !isInt(node.value) && !isDouble(node.value))
  ) {
    throw new Fault(node, 'a key is a string, an int, a path or a converter');
  }
  let first = node;
  while (first.type === 'math') first = first.first;
  if (first !== node && first.type === 'literal' && isInt(first.value)) {
    throw new Fault(node, 'arithmetic in a key cannot start with an int', 'Put it in parentheses.');
  }
  return asValue(node);
}

export function asMapKey(node: Expression): Expression {
  if (node.type === 'path' || node.type === 'call') return node;
  if (node.type === 'literal' && typeof node.value === 'string') return node;
  throw new Fault(node, 'the key of a map is a string, a path or a converter');
}
