import { createRequire } from 'node:module';
import type { RE2JS } from 're2js';
import { messageOf } from '../../diagnostics/printable.ts';
import { OttlError } from '../runtime/errors.ts';
import type { Matcher } from './matcher.ts';

const require = createRequire(import.meta.url);

function compile(source: string): RE2JS {
  const library = require('re2js') as typeof import('re2js');
  try {
    return library.RE2JS.compile(source);
  } catch (error) {
    throw new OttlError(
      `invalid regular expression: ${messageOf(error).replace('error parsing regexp: ', '')}`,
    );
  }
}

export function re2Matcher(source: string): Matcher {
  const pattern = compile(source);
  const groupNames = new Array<string>(pattern.groupCount() + 1).fill('');
  for (const [name, number] of Object.entries(pattern.namedGroups())) groupNames[number] = name;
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
