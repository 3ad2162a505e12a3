import { isText, qualifiedName, type XmlNode } from '../node.ts';
import { type Budget, type Expression, type Focus, toBoolean } from './values.ts';

/** Gives nodes nearest first. */
export type Axis = (node: XmlNode, budget: Budget) => XmlNode[];
export type NodeTest = (node: XmlNode) => boolean;
export type Step = (nodes: XmlNode[], focus: Focus) => XmlNode[];

// The Collector's XPath passes over blank text, except where it is a first child.
function children(node: XmlNode, budget: Budget): XmlNode[] {
  budget.spend(1 + node.children.length);
  return node.children.filter(
    (child, index) => index === 0 || child.kind !== 'text' || /\S/.test(child.text),
  );
}

function subtree(node: XmlNode, budget: Budget, found: XmlNode[] = []): XmlNode[] {
  found.push(node);
  for (const child of children(node, budget)) subtree(child, budget, found);
  return found;
}

function lineage(node: XmlNode | undefined, budget: Budget): XmlNode[] {
  const found: XmlNode[] = [];
  for (let holder = node; holder; holder = holder.parent) found.push(holder);
  budget.spend(found.length);
  return found;
}

function siblings(direction: 'following' | 'preceding'): Axis {
  return (node, budget) => {
    const all = node.parent ? children(node.parent, budget) : [];
    const index = all.indexOf(node);
    if (index < 0) return [];
    return direction === 'following' ? all.slice(index + 1) : all.slice(0, index).reverse();
  };
}

function beyond(direction: 'following' | 'preceding'): Axis {
  const siblingsOf = siblings(direction);
  return (node, budget) =>
    lineage(node, budget)
      .flatMap((holder) => siblingsOf(holder, budget))
      .flatMap((sibling) => subtree(sibling, budget));
}

export const AXES = new Map<string, Axis>([
  ['self', (node) => [node]],
  ['child', children],
  ['attribute', (node) => node.attributes],
  ['parent', (node) => (node.parent ? [node.parent] : [])],
  ['ancestor', (node, budget) => lineage(node.parent, budget)],
  ['ancestor-or-self', lineage],
  ['descendant', (node, budget) => subtree(node, budget).slice(1)],
  ['descendant-or-self', subtree],
  ['following-sibling', siblings('following')],
  ['preceding-sibling', siblings('preceding')],
  ['following', beyond('following')],
  ['preceding', beyond('preceding')],
]);

export const KIND_TESTS = new Map<string, NodeTest>([
  ['node', () => true],
  ['text', isText],
  ['comment', (node) => node.kind === 'comment'],
  ['processing-instruction', (node) => node.kind === 'instruction'],
]);

/** Names are compared as they are written, whatever namespace their prefix stands for. */
export function nameTest(axis: string, name: string): NodeTest {
  const kind = axis === 'attribute' ? 'attribute' : 'element';
  return (node) => node.kind === kind && (name === '*' || qualifiedName(node) === name);
}

export function applyPredicates(
  nodes: XmlNode[],
  predicates: Expression[],
  { root, budget }: Focus,
): XmlNode[] {
  let kept = nodes;
  for (const predicate of predicates) {
    const size = kept.length;
    budget.spend(size);
    kept = kept.filter((node, index) => {
      const value = predicate({ node, position: index + 1, size, root, budget });
      return typeof value === 'number' ? value === index + 1 : toBoolean(value);
    });
  }
  return kept;
}

/** As in the Collector, nodes come in the order found, which is not always the document's. */
export function makeStep(axis: Axis, test: NodeTest, predicates: Expression[] = []): Step {
  return (nodes, focus) => {
    const found = new Set<XmlNode>();
    for (const node of nodes) {
      const candidates = axis(node, focus.budget);
      focus.budget.spend(1 + (candidates.length >> 2));
      for (const match of applyPredicates(candidates.filter(test), predicates, focus)) found.add(match);
    }
    return [...found];
  };
}
