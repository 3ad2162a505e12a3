// The Collector's globs: `*`, `?`, `[abc]`, `[a-c]`, `[!…]`, `{a,b}` and `\`. A slash is an ordinary character.
import { OttlError } from '../runtime/errors.ts';

export const MAX_GLOB_LENGTH = 1024;

/** A state either takes one character and moves on to the next state, or forks without taking any. */
interface State {
  accepts?: (character: string) => boolean;
  forks: number[];
}

/** Matching takes time in proportion to the text, times the pattern at worst. */
export function compileGlob(pattern: string): (text: string) => boolean {
  if (pattern.length > MAX_GLOB_LENGTH)
    throw new OttlError(`the glob is longer than ${MAX_GLOB_LENGTH} characters`);
  if (!/[?[{\\]/.test(pattern)) return compileStars(pattern.split(/\*+/));
  const states = buildStates(Array.from(pattern));
  return (text) => run(states, text);
}

function compileStars([prefix = '', ...middle]: string[]): (text: string) => boolean {
  const suffix = middle.pop();
  if (suffix === undefined) return (text) => text === prefix;
  // With a single star the Collector lets the two ends overlap: `a*a` matches `a`.
  if (middle.length === 0) return (text) => text.startsWith(prefix) && text.endsWith(suffix);
  return (text) => {
    if (!text.startsWith(prefix) || !text.endsWith(suffix)) return false;
    let position = prefix.length;
    for (const part of middle) {
      const found = text.indexOf(part, position);
      if (found < 0) return false;
      position = found + part.length;
    }
    return position <= text.length - suffix.length;
  };
}

function buildStates(rest: string[]): State[] {
  const states: State[] = [];
  const groups: { start: State; exits: State[] }[] = [];
  const addFork = (...forks: number[]): State => states[states.push({ forks }) - 1]!;
  const addStep = (accepts: State['accepts']): number => states.push({ accepts, forks: [] });
  const closeGroup = (): void => groups.pop()!.exits.forEach((exit) => exit.forks.push(states.length));

  for (let character = rest.shift(); character !== undefined; character = rest.shift()) {
    const group = groups.at(-1);
    if (character === '*') {
      const loop = states.length;
      addFork(loop + 1, loop + 3);
      addStep(() => true);
      addFork(loop);
    } else if (character === '?') addStep(() => true);
    else if (character === '[') addStep(readClass(rest));
    else if (character === '{') groups.push({ start: addFork(states.length + 1), exits: [] });
    else if (character === '}' && group) closeGroup();
    else if (character === ',' && group) {
      group.exits.push(addFork());
      group.start.forks.push(states.length);
    } else {
      const literal = character === '\\' ? rest.shift() : character;
      if (literal !== undefined) addStep((candidate) => candidate === literal);
    }
  }
  while (groups.length > 0) closeGroup();
  return states;
}

/** A class is one range or a list of characters, never both. */
function readClass(rest: string[]): (character: string) => boolean {
  const negated = rest[0] === '!';
  if (negated) rest.shift();
  if (rest[0] !== ']' && rest[1] === '-') {
    const [low = '', , high = '', close] = rest.splice(0, 4);
    if (close !== ']') throw new OttlError('a range in a glob must stand alone in its brackets, as in [a-z]');
    const [first, last] = [low.codePointAt(0)!, high.codePointAt(0)!];
    if (first > last) throw new OttlError('a range in the glob runs backwards');
    return (character) =>
      (character.codePointAt(0)! >= first && character.codePointAt(0)! <= last) !== negated;
  }
  const members = new Set<string | undefined>();
  for (let character = rest.shift(); character !== ']'; character = rest.shift()) {
    if (character === undefined) throw new OttlError('a "[" in the glob has no "]"');
    members.add(character === '\\' ? rest.shift() : character);
  }
  if (members.size === 0) throw new OttlError('the glob has empty brackets');
  return (character) => members.has(character) !== negated;
}

function run(states: State[], text: string): boolean {
  const lastEntered = new Int32Array(states.length + 1);
  let step = 1;
  let active: number[] = [];
  const enter = (index: number): void => {
    if (lastEntered[index] === step) return;
    lastEntered[index] = step;
    if (states[index]?.accepts) active.push(index);
    else states[index]?.forks.forEach(enter);
  };

  enter(0);
  for (const character of text) {
    if (active.length === 0) return false;
    const previous = active;
    active = [];
    step++;
    for (const index of previous) if (states[index]!.accepts!(character)) enter(index + 1);
  }
  return lastEntered[states.length] === step;
}
