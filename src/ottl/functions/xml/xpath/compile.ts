// XPath 1.0, parsed straight into closures.
import { OttlError } from '../../../runtime/errors.ts';
import { MAX_XPATH_LENGTH, MAX_XPATH_NESTING } from '../limits.ts';
import type { XmlNode } from '../node.ts';
import { findFunction } from './functions.ts';
import { OPERATOR_LEVELS } from './operators.ts';
import { applyPredicates, AXES, KIND_TESTS, makeStep, nameTest, type NodeTest, type Step } from './steps.ts';
import { isName, isNumber, isString, Tokens } from './tokens.ts';
import { Budget, type Expression, toNodes, toNumeric } from './values.ts';

/** Selects from a document. An expression that gives no nodes, such as a count, selects nothing. */
export type Query = (document: XmlNode) => XmlNode[];

const anyNode: NodeTest = () => true;

class Parser {
  readonly #tokens: Tokens;
  #nesting = 0;

  constructor(tokens: Tokens) {
    this.#tokens = tokens;
  }

  expression(): Expression {
    if (++this.#nesting > MAX_XPATH_NESTING) {
      throw new OttlError(`the XPath is nested deeper than the limit of ${MAX_XPATH_NESTING} levels`);
    }
    const expression = this.#operation(0);
    this.#nesting -= 1;
    return expression;
  }

  #operation(level: number): Expression {
    const operators = OPERATOR_LEVELS[level];
    if (operators === undefined) return this.#negation();
    let left = this.#operation(level + 1);
    while (operators.has(this.#tokens.peek())) {
      left = operators.get(this.#tokens.next())!(left, this.#operation(level + 1));
    }
    return left;
  }

  #negation(): Expression {
    if (!this.#tokens.take('-')) return this.#union();
    const operand = this.#negation();
    return (focus) => -toNumeric(operand(focus), focus.budget);
  }

  #union(): Expression {
    const paths = [this.#path()];
    while (this.#tokens.take('|')) paths.push(this.#path());
    if (paths.length === 1) return paths[0]!;
    return (focus) => [...new Set(paths.flatMap((path) => toNodes(path(focus))))];
  }

  #path(): Expression {
    const tokens = this.#tokens;
    const steps: Step[] = [];
    let start = this.#primary();
    if (start === undefined && tokens.peek().startsWith('/')) {
      start = ({ root }) => [root];
      const startsStep = isName(tokens.peek(1)) || ['*', '@', '.', '..'].includes(tokens.peek(1));
      if (!startsStep && tokens.take('/')) return start;
    } else if (start === undefined) {
      start = ({ node }) => [node];
      steps.push(...this.#steps(false));
    }
    while (tokens.peek().startsWith('/')) steps.push(...this.#steps(tokens.next() === '//'));
    if (steps.length === 0) return start;
    return (focus) => steps.reduce((nodes, step) => step(nodes, focus), toNodes(start(focus)));
  }

  /** One step of the text, which after `//` may take two. */
  #steps(anyDepth: boolean): Step[] {
    const [axis, test] = this.#axisAndTest();
    const predicates = this.#predicates();
    if (anyDepth && axis === 'child' && predicates.length === 0)
      return [makeStep(AXES.get('descendant')!, test)];
    const step = makeStep(AXES.get(axis)!, test, predicates);
    return anyDepth ? [makeStep(AXES.get('descendant-or-self')!, anyNode), step] : [step];
  }

  #axisAndTest(): [string, NodeTest] {
    const tokens = this.#tokens;
    if (tokens.take('.')) return ['self', anyNode];
    if (tokens.take('..')) return ['parent', anyNode];
    let axis = 'child';
    if (tokens.take('@')) {
      axis = 'attribute';
    } else if (tokens.peek(1) === '::') {
      if (!AXES.has(tokens.peek())) tokens.fail('an axis');
      axis = tokens.next();
      tokens.next();
    }
    if (!isName(tokens.peek()) && tokens.peek() !== '*') tokens.fail('a name');
    const name = tokens.next();
    const kindTest = KIND_TESTS.get(name);
    if (kindTest === undefined || !tokens.take('(')) return [axis, nameTest(axis, name)];
    tokens.expect(')');
    return [axis, kindTest];
  }

  #predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.#tokens.take('[')) {
      predicates.push(this.expression());
      this.#tokens.expect(']');
    }
    return predicates;
  }

  #primary(): Expression | undefined {
    const tokens = this.#tokens;
    const token = tokens.peek();
    if (isString(token) || isNumber(token)) {
      const value = isString(tokens.next()) ? token.slice(1, -1) : Number(token);
      return () => value;
    }
    const isCall = isName(token) && tokens.peek(1) === '(' && !KIND_TESTS.has(token);
    if (!isCall && !tokens.take('(')) return undefined;
    const inner = isCall ? this.#call() : this.expression();
    tokens.expect(')');
    const predicates = this.#predicates();
    return predicates.length === 0
      ? inner
      : (focus) => applyPredicates(toNodes(inner(focus)), predicates, focus);
  }

  #call(): Expression {
    const tokens = this.#tokens;
    const name = tokens.next();
    tokens.expect('(');
    const parameters: Expression[] = [];
    const literals: (string | undefined)[] = [];
    while (tokens.peek() !== ')') {
      if (parameters.length > 0) tokens.expect(',');
      literals.push(isString(tokens.peek()) ? tokens.peek().slice(1, -1) : undefined);
      parameters.push(this.expression());
    }
    const found = findFunction(name, literals);
    return (focus) =>
      found.call(
        parameters.map((parameter) => parameter(focus)),
        focus,
      );
  }
}

export function compileXPath(source: string): Query {
  if (source.length > MAX_XPATH_LENGTH) {
    throw new OttlError(`the XPath is longer than the limit of ${MAX_XPATH_LENGTH} characters`);
  }
  const tokens = new Tokens(source);
  const expression = new Parser(tokens).expression();
  tokens.expect('');
  return (root) => toNodes(expression({ node: root, position: 1, size: 1, root, budget: new Budget() }));
}
