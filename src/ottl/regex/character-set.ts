/** Ranges of code points, both ends included, in order and not touching. */
export type CharacterSet = readonly (readonly [first: number, last: number])[];

const LAST_CODE_POINT = 0x10ffff;

/** From pairs of characters: `rangesOf('09', 'af')`. */
export function rangesOf(...pairs: string[]): CharacterSet {
  return union(pairs.map((pair) => [pair.charCodeAt(0), pair.charCodeAt(1)]));
}

export function union(...sets: CharacterSet[]): CharacterSet {
  const merged: [number, number][] = [];
  for (const [first, last] of sets.flat().sort((left, right) => left[0] - right[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

export function complement(set: CharacterSet): CharacterSet {
  const gaps: [number, number][] = [];
  let next = 0;
  for (const [first, last] of set) {
    if (first > next) gaps.push([next, first - 1]);
    next = last + 1;
  }
  return next > LAST_CODE_POINT ? gaps : [...gaps, [next, LAST_CODE_POINT]];
}

export function areDisjoint(left: CharacterSet, right: CharacterSet): boolean {
  return left.every(([first, last]) => right.every((other) => other[1] < first || other[0] > last));
}

/** Adds the other cases of ASCII letters, among them the Kelvin sign for k and the long s for s. */
export function withOtherCases(set: CharacterSet): CharacterSet {
  const added: number[] = [];
  for (let lower = 0x61; lower <= 0x7a; lower++) {
    const cases = [lower, lower - 0x20, ...(lower === 0x6b ? [0x212a] : lower === 0x73 ? [0x17f] : [])];
    if (cases.some((code) => !areDisjoint(set, [[code, code]]))) added.push(...cases);
  }
  return union(
    set,
    added.map((code) => [code, code]),
  );
}

export const NEWLINE: CharacterSet = rangesOf('\n\n');
export const WORD: CharacterSet = rangesOf('09', 'AZ', '__', 'az');
