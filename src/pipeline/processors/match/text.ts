import type { Setting } from '../../../config/pipeline-file/setting.ts';
import { messageOf } from '../../../diagnostics/printable.ts';
import { compileRegex, type Regex } from '../../../ottl/regex/regex.ts';

export type TextMatcher = (text: string) => boolean;
export type MatchType = 'strict' | 'regexp';

export function readRegex(setting: Setting): Regex | undefined {
  const source = setting.string();
  try {
    return source === undefined ? undefined : compileRegex(source);
  } catch (error) {
    return setting.fail(messageOf(error));
  }
}

/** An empty item, as from a variable that is not set, is an error: passing over it could leak. */
export function readRegexes(items: Setting[]): Regex[] {
  return items.flatMap((item) => readRegex(item.required()) ?? []);
}

/** True for a text that equals one of the items, or in which one of the patterns is found. */
export function readTextMatcher(items: Setting[], matchType: MatchType): TextMatcher {
  if (matchType === 'strict') {
    const texts = new Set(items.map((item) => item.string()));
    return (text) => texts.has(text);
  }
  const regexes = readRegexes(items);
  return (text) => regexes.some((regex) => regex.test(text));
}

/** Gives a block's `match_type`, which is required only once something asks for it. */
export function readMatchType(block: Setting): () => MatchType {
  const setting = block.get('match_type');
  setting.string();
  // A cache of results changes no result.
  block.get('regexp').get('cacheenabled').boolean();
  block.get('regexp').get('cachemaxnumentries').int();
  let matchType: MatchType | undefined;
  return () => (matchType ??= setting.required().oneOf(['strict', 'regexp']) ?? 'strict');
}
