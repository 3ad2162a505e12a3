import { type Budget, type Expression, textOf, toBoolean, toNumeric, type XPathValue } from './values.ts';

type Operator = (left: Expression, right: Expression) => Expression;
type Atom = Exclude<XPathValue, unknown[]>;

/** A set of nodes stands for each of their texts, except beside a boolean. */
function atomsOf(value: XPathValue, other: XPathValue, budget: Budget): Atom[] {
  if (!Array.isArray(value)) return [value];
  return typeof other === 'boolean' ? [toBoolean(value)] : value.map((node) => textOf(node, budget));
}

function comparison(holds: (left: Atom, right: Atom, budget: Budget) => boolean): Operator {
  return (left, right) => (focus) => {
    const { budget } = focus;
    const [leftValue, rightValue] = [left(focus), right(focus)];
    const rightAtoms = atomsOf(rightValue, leftValue, budget);
    return atomsOf(leftValue, rightValue, budget).some((leftAtom) => {
      budget.spend(rightAtoms.length);
      return rightAtoms.some((rightAtom) => holds(leftAtom, rightAtom, budget));
    });
  };
}

function areEqual(left: Atom, right: Atom, budget: Budget): boolean {
  if (typeof left === typeof right) return left === right;
  if (typeof left === 'boolean' || typeof right === 'boolean') return Boolean(left) === Boolean(right);
  return toNumeric(left, budget) === toNumeric(right, budget);
}

function ordering(holds: (left: number, right: number) => boolean): Operator {
  return comparison((left, right, budget) => holds(toNumeric(left, budget), toNumeric(right, budget)));
}

function arithmetic(apply: (left: number, right: number) => number): Operator {
  return (left, right) => (focus) =>
    apply(toNumeric(left(focus), focus.budget), toNumeric(right(focus), focus.budget));
}

/** From the loosest binding to the tightest. */
export const OPERATOR_LEVELS: Map<string, Operator>[] = (
  [
    { or: (left, right) => (focus) => toBoolean(left(focus)) || toBoolean(right(focus)) },
    { and: (left, right) => (focus) => toBoolean(left(focus)) && toBoolean(right(focus)) },
    { '=': comparison(areEqual), '!=': comparison((left, right, budget) => !areEqual(left, right, budget)) },
    {
      '<': ordering((left, right) => left < right),
      '<=': ordering((left, right) => left <= right),
      '>': ordering((left, right) => left > right),
      '>=': ordering((left, right) => left >= right),
    },
    { '+': arithmetic((left, right) => left + right), '-': arithmetic((left, right) => left - right) },
    {
      '*': arithmetic((left, right) => left * right),
      div: arithmetic((left, right) => left / right),
      mod: arithmetic((left, right) => left % right),
    },
  ] satisfies Partial<Record<string, Operator>>[]
).map((level) => new Map(Object.entries(level)));
