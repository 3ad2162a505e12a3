import { OttlError } from '../runtime/errors.ts';

/** Checks an argument that must be one of a few words. */
export function oneOf<Word extends string>(name: string, given: string, words: readonly Word[]): Word {
  if (words.includes(given as Word)) return given as Word;
  throw new OttlError(`${name} must be one of ${words.map((word) => `"${word}"`).join(', ')}`);
}

export function choose<Choice>(name: string, given: string, choices: Record<string, Choice>): Choice {
  return choices[oneOf(name, given, Object.keys(choices))]!;
}
