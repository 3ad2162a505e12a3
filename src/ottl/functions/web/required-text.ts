import { type Node, parseSimple } from '../../regex/simple-syntax.ts';

/** Every match holds at least one of these. Holding '' says nothing. */
type Needles = string[];

function shortest(needles: Needles): number {
  return Math.min(...needles.map((needle) => needle.length));
}

function singleCharacter(node: Node): string | undefined {
  if (node.type !== 'character' || node.set.length !== 1) return undefined;
  const [first, last] = node.set[0]!;
  return first === last ? String.fromCodePoint(first) : undefined;
}

function needlesOfSequence(parts: Node[]): Needles {
  let best = [''];
  let run = '';
  for (const part of parts) {
    const character = singleCharacter(part);
    run = character === undefined ? '' : run + character;
    const needles = character === undefined ? needlesOf(part) : [run];
    if (shortest(needles) > shortest(best)) best = needles;
  }
  return best;
}

function needlesOf(node: Node): Needles {
  switch (node.type) {
    case 'sequence':
      return needlesOfSequence(node.parts);
    case 'choice':
      return node.parts.flatMap(needlesOf);
    case 'capture':
      return needlesOf(node.body);
    case 'repeat':
      return node.min > 0 ? needlesOf(node.body) : [''];
    default:
      return [singleCharacter(node) ?? ''];
  }
}

/** A pattern cannot match a text that holds none of these, and so need not be compiled for it. */
export function requiredText(pattern: string): Needles {
  const parsed = parseSimple(pattern);
  return parsed ? needlesOf(parsed.root) : [''];
}
