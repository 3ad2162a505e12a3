import { createRequire } from 'node:module';
import type { RE2JS } from 're2js';
import { messageOf } from '../../diagnostics/printable.ts';
import { OttlError } from '../runtime/errors.ts';
import { withStrictClassNames } from './class-names.ts';
import type { Matcher } from './matcher.ts';

const require = createRequire(import.meta.url);

// Quoted text, an escape or a class, in none of which a parenthesis counts; or the start of a capture.
const PIECE = /\\Q.*?(?:\\E|$)|\\.|\[\^?\]?(?:\[:\^?[a-z]+:\]|\\.|[^\]])*\]?|\(\?P?<(\w+)>(?!\?)|\((?!\?)/gs;

/** Patterns can come from telemetry, and compiling one is not free. */
export const MAX_PATTERN_LENGTH = 65_536;

function compile(source: string): RE2JS {
  const library = require('re2js') as typeof import('re2js');
  try {
    return library.RE2JS.compile(source);
  } catch (error) {
    // The library ends its message with a piece of the pattern, which may have come from telemetry.
    const problem = messageOf(error).replace('error parsing regexp: ', '').split(': `')[0];
    throw new OttlError(`invalid regular expression: ${problem}`);
  }
}

export function re2Matcher(source: string): Matcher {
  if (source.length > MAX_PATTERN_LENGTH) {
    throw new OttlError(`a regular expression may have at most ${MAX_PATTERN_LENGTH} characters`);
  }
  const groupNames = [''];
  // Go lets groups share a name and re2js does not, so it is never told the names.
  const unnamed = source.replace(PIECE, (piece: string, name: string | undefined) => {
    if (piece.startsWith('(')) groupNames.push(name ?? '');
    return name === undefined ? piece : '(';
  });
  const pattern = compile(withStrictClassNames(unnamed));
  return {
    groupNames,
    test: (text) => pattern.test(text),
    find(text, from) {
      const matcher = pattern.matcher(text);
      if (!matcher.find(from)) return undefined;
      const groups = groupNames.map((_, number) => matcher.group(number) ?? undefined);
      return { start: matcher.start(), end: matcher.end(), groups };
    },
  };
}
