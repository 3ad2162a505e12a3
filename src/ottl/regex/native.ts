// Runs a pattern on JavaScript's own engine, when that is sure to be linear and to give RE2's answer.
import { type CharacterSet, complement } from './character-set.ts';
import { isLinear } from './linearity.ts';
import type { Match, Matcher } from './matcher.ts';
import { type Assertion, type Node, parseSimple } from './simple-syntax.ts';

const ASSERTIONS: Record<Assertion, string> = {
  textStart: '^',
  textEnd: '$',
  lineStart: '(?:^|(?<=\\n))',
  lineEnd: '(?=\\n|$)',
  wordBoundary: '\\b',
};

function childrenOf(node: Node): Node[] {
  return 'parts' in node ? node.parts : 'body' in node ? [node.body] : [];
}

function canBeEmpty(node: Node): boolean {
  if (node.type === 'character') return false;
  if (node.type === 'choice') return node.parts.some(canBeEmpty);
  return (node.type === 'repeat' && node.min === 0) || childrenOf(node).every(canBeEmpty);
}

function hasCapture(node: Node): boolean {
  return node.type === 'capture' || childrenOf(node).some(hasCapture);
}

/** JavaScript refuses a repetition that matches nothing, and forgets the groups of the one before. */
function meansTheSame(node: Node): boolean {
  if (node.type === 'repeat' && (canBeEmpty(node.body) || (node.max > 1 && hasCapture(node.body))))
    return false;
  return childrenOf(node).every(meansTheSame);
}

/** The characters of the loop that the pattern starts with, if it does. */
function leadingLoop(node: Node | undefined): CharacterSet | undefined {
  if (node?.type === 'capture' || node?.type === 'sequence') return leadingLoop(childrenOf(node)[0]);
  return node?.type === 'repeat' && node.max === Infinity && node.body.type === 'character'
    ? node.body.set
    : undefined;
}

function printSet(set: CharacterSet): string {
  const escape = (code: number): string => `\\u{${code.toString(16)}}`;
  if (set.length === 1 && set[0]![0] === set[0]![1]) return escape(set[0]![0]);
  return `[${set.map(([first, last]) => `${escape(first)}-${escape(last)}`).join('')}]`;
}

function print(node: Node): string {
  switch (node.type) {
    case 'character':
      return printSet(node.set);
    case 'assertion':
      return ASSERTIONS[node.kind];
    case 'sequence':
      return node.parts.map(print).join('');
    case 'choice':
      return `(?:${node.parts.map(print).join('|')})`;
    case 'capture':
      return `(${print(node.body)})`;
    case 'repeat':
      return `(?:${print(node.body)}){${node.min},${node.max === Infinity ? '' : node.max}}${node.lazy ? '?' : ''}`;
  }
}

/** For a pattern that is plain text, perhaps between anchors: string search beats any engine. */
function plainTest(root: Node): Matcher['test'] | undefined {
  const parts = root.type === 'sequence' ? [...root.parts] : [root];
  const is = (node: Node | undefined, kind: Assertion): boolean =>
    node?.type === 'assertion' && node.kind === kind;
  const atStart = is(parts[0], 'textStart') && parts.shift();
  const atEnd = is(parts.at(-1), 'textEnd') && parts.pop();
  let plain = '';
  for (const part of parts) {
    if (part.type !== 'character' || part.set.length !== 1 || part.set[0]![0] !== part.set[0]![1])
      return undefined;
    plain += String.fromCodePoint(part.set[0]![0]);
  }
  if (atStart) return atEnd ? (text) => text === plain : (text) => text.startsWith(plain);
  return atEnd ? (text) => text.endsWith(plain) : (text) => text.includes(plain);
}

function search(pattern: RegExp, text: string, from: number): Match | undefined {
  pattern.lastIndex = from;
  const groups = pattern.exec(text);
  return groups ? { start: groups.index, end: pattern.lastIndex, groups } : undefined;
}

export function nativeMatcher(source: string): Matcher | undefined {
  const simple = parseSimple(source);
  if (!simple || !meansTheSame(simple.root)) return undefined;
  const { root, groupNames } = simple;

  // If a pattern that starts with a loop matches within a run of the loop's characters, it matches from
  // the start of the run too. Trying only there is what makes `.*x` and `\w+@` linear.
  const run = isLinear(root, undefined) ? undefined : leadingLoop(root);
  if (!isLinear(root, run && complement(run))) return undefined;
  const guarded = run ? `(?<!${printSet(run)})${print(root)}` : print(root);
  const anywhere = new RegExp(guarded, 'u');
  const onwards = new RegExp(guarded, 'gu');
  const withinRun = run && new RegExp(print(root), 'yu');
  return {
    groupNames,
    test: plainTest(root) ?? ((text) => anywhere.test(text)),
    find: (text, from) =>
      (withinRun && from > 0 && search(withinRun, text, from)) || search(onwards, text, from),
  };
}
