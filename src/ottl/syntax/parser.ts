import { Cursor } from './cursor.ts';
import { Fault } from './fault.ts';
import type { Token } from './lexer.ts';
import { readBytes, readDouble, readInt, readString } from './literals.ts';
import { asCondition, asKey, asMapKey, asOperand, asValue, isLogical } from './placement.ts';
import type {
  Argument,
  Call,
  Comparator,
  Expression,
  MathOperator,
  Name,
  Path,
  Segment,
  Statement,
} from './tree.ts';

const COMPARATORS = ['==', '!=', '<', '<=', '>', '>='];
const LITERAL_READERS = { string: readString, bytes: readBytes, double: readDouble, int: readInt };
const CONSTANTS = new Map([
  ['true', true],
  ['false', false],
  ['nil', null],
]);
const RESERVED = new Set(['and', 'or', 'not', ...CONSTANTS.keys()]);

export function parseStatement(rule: string): Statement {
  const cursor = new Cursor(rule);
  const first = cursor.peek();
  if (first.type !== 'word' || cursor.peek(1).text !== '(') {
    throw new Fault(
      first,
      'a statement starts with a call to an editor',
      'For example: set(attributes["a"], 1)',
    );
  }
  if (!/^[a-z]/.test(first.text)) {
    throw new Fault(
      first,
      `${first.text} is not an editor`,
      'To keep the result of a converter, pass it to set().',
    );
  }
  const editor = call(cursor);
  if (editor.keys[0]) throw new Fault(editor.keys[0], 'an editor has no result to index');
  cursor.refuseForeignOperator();
  const where = cursor.accept('where') ? asCondition(expression(cursor)) : undefined;
  cursor.expect('', where ? '"and", "or" or the end' : '"where" or the end');
  return { editor, where };
}

export function parseCondition(rule: string): Expression {
  const cursor = new Cursor(rule);
  if (cursor.peek().text === 'where' && cursor.peek(1).type === 'word') {
    throw new Fault(cursor.peek(), 'a condition does not start with "where"', 'Leave it out.');
  }
  const condition = expression(cursor);
  cursor.expect('', 'an operator or the end');
  return asCondition(condition);
}

export function parseValue(rule: string): Expression {
  const cursor = new Cursor(rule);
  const value = expression(cursor);
  cursor.expect('', 'the end');
  return asValue(value);
}

function expression(cursor: Cursor): Expression {
  return cursor.nested(() => logical(cursor, 'or', () => logical(cursor, 'and', () => negation(cursor))));
}

function logical(cursor: Cursor, type: 'and' | 'or', operand: () => Expression): Expression {
  const first = operand();
  if (cursor.peek().text !== type) return first;
  const operands = [asCondition(first)];
  while (cursor.accept(type)) operands.push(asCondition(operand()));
  return { type, operands, start: first.start, end: cursor.end };
}

function negation(cursor: Cursor): Expression {
  const { start } = cursor.peek();
  if (!cursor.accept('not')) return comparison(cursor);
  return { type: 'not', operand: asCondition(comparison(cursor)), start, end: cursor.end };
}

function comparison(cursor: Cursor): Expression {
  const left = sum(cursor);
  if (!COMPARATORS.includes(cursor.peek().text)) return left;
  const operator = cursor.take().text as Comparator;
  const right = asValue(sum(cursor));
  return { type: 'comparison', operator, left: asValue(left), right, start: left.start, end: right.end };
}

function sum(cursor: Cursor): Expression {
  const node = chain(cursor, ['+', '-'], () => chain(cursor, ['*', '/'], () => signed(cursor)));
  cursor.refuseForeignOperator();
  return node;
}

function chain(cursor: Cursor, operators: string[], operand: () => Expression): Expression {
  const first = operand();
  const rest: { operator: MathOperator; operand: Expression }[] = [];
  while (operators.includes(cursor.peek().text)) {
    if (rest.length === 0) asOperand(first);
    rest.push({ operator: cursor.take().text as MathOperator, operand: asOperand(operand()) });
  }
  return rest.length === 0 ? first : { type: 'math', first, rest, start: first.start, end: cursor.end };
}

function signed(cursor: Cursor): Expression {
  const { text, start } = cursor.peek();
  if (text !== '+' && text !== '-') return primary(cursor);
  cursor.take();
  return { type: 'sign', operator: text, operand: asOperand(primary(cursor)), start, end: cursor.end };
}

function primary(cursor: Cursor): Expression {
  const token = cursor.peek();
  const { type, text, start, end } = token;
  if (type === 'word') return word(cursor);
  if (type !== 'mark' && type !== 'end') {
    return { type: 'literal', value: LITERAL_READERS[type](cursor.take().text, token), start, end };
  }
  if (text === '(' && startsLambda(cursor)) return lambda(cursor);
  if (cursor.accept('(')) {
    const inner = expression(cursor);
    cursor.expect(')');
    return { type: 'group', inner, start, end: cursor.end };
  }
  if (cursor.accept('[')) {
    return {
      type: 'list',
      items: cursor.separated(']', () => asValue(expression(cursor))),
      start,
      end: cursor.end,
    };
  }
  if (cursor.accept('{')) return { type: 'map', entries: entries(cursor), start, end: cursor.end };
  throw cursor.unexpected('a value');
}

function word(cursor: Cursor): Expression {
  const token = cursor.peek();
  const { text, start, end } = token;
  if (CONSTANTS.has(text)) return { type: 'literal', value: CONSTANTS.get(cursor.take().text)!, start, end };
  if (RESERVED.has(text) || text === '_') throw cursor.unexpected('a value');
  if (text === 'NOT') throw new Fault(token, '"NOT" is not an operator', 'Write "not" in lower case.');
  if (cursor.peek(1).text === '(') return call(cursor);
  if (/^[a-z]/.test(text)) return path(cursor);
  if (['.', '['].includes(cursor.peek(1).text)) return path(cursor);
  return { type: 'symbol', name: cursor.take().text, start, end };
}

function nameOf({ text, start, end }: Token): Name {
  return { name: text, start, end };
}

function lowerCaseName(cursor: Cursor, what: string): Name {
  const token = cursor.peek();
  if (token.type !== 'word' || RESERVED.has(token.text) || token.text === '_') throw cursor.unexpected(what);
  if (/[A-Z]/.test(token.text)) {
    const snakeCase = token.text.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toLowerCase();
    throw new Fault(token, `${what} is written in lower case`, `Did you mean ${snakeCase}?`);
  }
  return nameOf(cursor.take());
}

function keys(cursor: Cursor): Expression[] {
  const list: Expression[] = [];
  while (cursor.accept('[')) {
    list.push(asKey(expression(cursor)));
    cursor.expect(']');
  }
  return list;
}

function path(cursor: Cursor): Path {
  const segment = (): Segment => ({ ...lowerCaseName(cursor, 'the name of a field'), keys: keys(cursor) });
  const segments: Path['segments'] = [segment()];
  while (cursor.accept('.')) {
    if (cursor.peek(1).text === '(') {
      const advice = 'Pass the value to a converter, as in HasPrefix(name, "GET").';
      throw new Fault(cursor.peek(), 'values have no methods', advice);
    }
    segments.push(segment());
  }
  return { type: 'path', segments, start: segments[0].start, end: cursor.end };
}

function call(cursor: Cursor): Call {
  const callee = nameOf(cursor.take());
  cursor.expect('(');
  const list = cursor.separated(')', () => argument(cursor));
  return { type: 'call', callee, arguments: list, keys: keys(cursor), start: callee.start, end: cursor.end };
}

function argument(cursor: Cursor): Argument {
  const isNamed = cursor.peek().type === 'word' && cursor.peek(1).text === '=';
  let label: Name | undefined;
  if (isNamed) {
    // Unlike a field's name, this may be in camel case.
    label = /^[a-z]/.test(cursor.peek().text)
      ? nameOf(cursor.take())
      : lowerCaseName(cursor, 'the name of an argument');
    cursor.take();
  }
  const value = expression(cursor);
  return { label, value: value.type === 'lambda' ? value : asValue(value) };
}

/** The Collector lets the commas of a map be left out, and allows one at the end. */
function entries(cursor: Cursor): { key: Expression; value: Expression }[] {
  const list = [];
  while (!cursor.accept('}')) {
    if (!['word', 'string', 'int'].includes(cursor.peek().type)) throw cursor.unexpected('a key or "}"');
    const key = asMapKey(cursor.nested(() => primary(cursor)));
    cursor.expect(':');
    list.push({ key, value: asValue(expression(cursor)) });
    cursor.accept(',');
  }
  return list;
}

function startsLambda(cursor: Cursor): boolean {
  let ahead = 1;
  while (cursor.peek(ahead).type === 'word' || cursor.peek(ahead).text === ',') ahead += 1;
  return cursor.peek(ahead).text === ')' && cursor.peek(ahead + 1).text === '=>';
}

function lambda(cursor: Cursor): Expression {
  const { start } = cursor.take();
  const parameters = cursor.separated(')', () =>
    cursor.peek().text === '_' ? nameOf(cursor.take()) : lowerCaseName(cursor, 'the name of a parameter'),
  );
  cursor.expect('=>');
  const body = expression(cursor);
  return {
    type: 'lambda',
    parameters,
    body: isLogical(body) ? asCondition(body) : asValue(body),
    start,
    end: body.end,
  };
}
