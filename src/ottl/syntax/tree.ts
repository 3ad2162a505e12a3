import type { Value } from '../../model/value.ts';
import type { Place } from './fault.ts';

export type Comparator = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type MathOperator = '+' | '-' | '*' | '/';

export interface Name extends Place {
  name: string;
}

export interface Segment extends Name {
  keys: Expression[];
}

export interface Argument {
  label: Name | undefined;
  value: Expression;
}

export interface Call extends Place {
  type: 'call';
  callee: Name;
  arguments: Argument[];
  keys: Expression[];
}

export interface Path extends Place {
  type: 'path';
  segments: [Segment, ...Segment[]];
}

export interface Lambda extends Place {
  type: 'lambda';
  parameters: Name[];
  body: Expression;
}

/** Chains are flat, so that only nesting, which has a limit, makes the tree deep. */
export type Expression =
  | Call
  | Path
  | Lambda
  | (Place &
      (
        | { type: 'literal'; value: Exclude<Value, Value[] | Map<string, Value>> }
        /** An enum, or the name of a converter. */
        | { type: 'symbol'; name: string }
        | { type: 'list'; items: Expression[] }
        | { type: 'map'; entries: { key: Expression; value: Expression }[] }
        | { type: 'group'; inner: Expression }
        | { type: 'sign'; operator: '+' | '-'; operand: Expression }
        | { type: 'math'; first: Expression; rest: { operator: MathOperator; operand: Expression }[] }
        | { type: 'comparison'; operator: Comparator; left: Expression; right: Expression }
        | { type: 'not'; operand: Expression }
        | { type: 'and' | 'or'; operands: Expression[] }
      ));

export type NodeOf<Type extends Expression['type']> = Expression & { type: Type };

export interface Statement {
  editor: Call;
  where: Expression | undefined;
}

export function childrenOf(node: Expression): Expression[] {
  switch (node.type) {
    case 'literal':
    case 'symbol':
      return [];
    case 'call':
      return [...node.arguments.map(({ value }) => value), ...node.keys];
    case 'path':
      return node.segments.flatMap(({ keys }) => keys);
    case 'lambda':
      return [node.body];
    case 'list':
      return node.items;
    case 'map':
      return node.entries.flatMap(({ key, value }) => [key, value]);
    case 'group':
      return [node.inner];
    case 'sign':
    case 'not':
      return [node.operand];
    case 'math':
      return [node.first, ...node.rest.map(({ operand }) => operand)];
    case 'comparison':
      return [node.left, node.right];
    case 'and':
    case 'or':
      return node.operands;
  }
}
