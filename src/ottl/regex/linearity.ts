// Decides whether a backtracking engine searches for a pattern in linear time, whatever the text.
//
// It walks the pattern and keeps a bound on how often the engine can arrive at each point of it for one
// position of the text. The sum of those bounds is then the most work for each character. Only a loop can
// break this, by reading the same run of its characters again from many starts, so each loop must be shown
// to be entered a bounded number of times for each run, or to be sure of ending in a match.
import { areDisjoint, type CharacterSet, complement, NEWLINE, union, WORD } from './character-set.ts';
import type { Assertion, Node } from './simple-syntax.ts';

const MOST_STEPS_A_CHARACTER = 1000;
const REMEMBERED_CHARACTERS = 32;
const NOT_WORD = complement(WORD);

interface Arrivals {
  /** The most arrivals at one position of the text. */
  ways: number;
  /** Whether `ways` also bounds the arrivals in the whole text; or the runs of this set that they lie in. */
  pinned: boolean | CharacterSet;
  /** What the preceding characters must be, nearest first. */
  before: CharacterSet[];
  atWordBoundary?: boolean;
}

/** `before` is what the search is made to require of the character before a match. */
export function isLinear(root: Node, before: CharacterSet | undefined): boolean {
  const budget = new Budget();
  budget.walk(root, { ways: 1, pinned: false, before: before ? [before] : [] }, true);
  return budget.left >= 0;
}

/** Whether it matches at every position, if only the empty string. */
function cannotFail(node: Node): boolean {
  if (node.type === 'sequence') return node.parts.every(cannotFail);
  if (node.type === 'choice') return node.parts.some(cannotFail);
  if (node.type === 'capture') return cannotFail(node.body);
  return node.type === 'repeat' && node.min === 0;
}

function afterCharacter({ ways, pinned, before, atWordBoundary }: Arrivals, set: CharacterSet): Arrivals {
  const known = atWordBoundary && areDisjoint(set, NOT_WORD) ? [NOT_WORD] : before;
  return {
    ways,
    // A character from outside a run can only be read at its end.
    pinned: typeof pinned === 'boolean' ? pinned : areDisjoint(pinned, set),
    before: [set, ...known.slice(0, REMEMBERED_CHARACTERS)],
  };
}

function afterAssertion(arrivals: Arrivals, kind: Assertion): Arrivals {
  if (kind === 'textStart' || kind === 'textEnd') return { ...arrivals, pinned: true };
  if (kind === 'lineStart') return { ...arrivals, before: [NEWLINE] };
  return kind === 'wordBoundary' ? { ...arrivals, atWordBoundary: true } : arrivals;
}

function merge(left: Arrivals, right: Arrivals): Arrivals {
  return {
    ways: left.ways + right.ways,
    pinned: left.pinned === true && right.pinned === true,
    before: left.before.slice(0, right.before.length).map((set, index) => union(set, right.before[index]!)),
  };
}

class Budget {
  left = MOST_STEPS_A_CHARACTER;

  /** `isLast`: what follows cannot fail, so whatever this node reads is part of a match. */
  walk(node: Node, arrivals: Arrivals, isLast: boolean): Arrivals {
    if (this.left < 0) return arrivals;
    switch (node.type) {
      case 'character':
        this.left -= arrivals.ways;
        return afterCharacter(arrivals, node.set);
      case 'assertion':
        this.left -= arrivals.ways;
        return afterAssertion(arrivals, node.kind);
      case 'capture':
        return this.walk(node.body, arrivals, isLast);
      case 'choice':
        this.left -= arrivals.ways * node.parts.length;
        return node.parts.map((part) => this.walk(part, arrivals, isLast)).reduce(merge);
      case 'sequence': {
        const lastToFail = node.parts.findLastIndex((part) => !cannotFail(part));
        return node.parts.reduce(
          (state, part, index) => this.walk(part, state, isLast && index >= lastToFail),
          arrivals,
        );
      }
      case 'repeat':
        return this.#repeat(node, arrivals, isLast);
    }
  }

  #repeat({ body, min, max }: Node & { type: 'repeat' }, arrivals: Arrivals, isLast: boolean): Arrivals {
    let state = arrivals;
    for (let count = 1; count <= min && this.left >= 0; count++)
      state = this.walk(body, state, isLast && count === min);
    if (max === Infinity) return this.#loop(body, state, isLast);
    let exits = state;
    for (let count = min; count < max && this.left >= 0; count++) {
      state = this.walk(body, state, isLast);
      exits = merge(exits, state);
    }
    return exits;
  }

  #loop(body: Node, { ways, pinned, before }: Arrivals, isLast: boolean): Arrivals {
    const set = body.type === 'character' ? body.set : undefined;
    // A preceding character from outside the set fixes where in a run the loop can be entered.
    const distance = set ? before.findIndex((previous) => areDisjoint(previous, set)) : -1;
    const entries = pinned === true || isLast ? ways : distance < 0 ? Infinity : ways * (distance + 1);
    this.left -= set ? entries : Infinity;
    return {
      ways: entries,
      pinned: pinned === true && (set ?? false),
      before: set && before[0] ? [union(set, before[0])] : [],
    };
  }
}
