import type { Setting } from '../../../config/pipeline-file/setting.ts';
import { isDouble, isInt, toNumber, type Value, type ValueMap } from '../../../model/value.ts';
import { formatFloat } from '../../../ottl/go/format/float.ts';
import { sameValue } from '../../../ottl/runtime/compare.ts';
import { readTextMatcher, type MatchType } from './text.ts';

/** For a list of `{ key, value }`, all of which must match. With no `value`, the key only has to be there. */
export function readAttributesMatcher(
  items: Setting[],
  matchType: () => MatchType,
): (attributes: ValueMap) => boolean {
  const tests = items.map((item) => {
    const key = item.get('key').string() || (item.get('key').fail('is required.') ?? '');
    return { key, accepts: readValueMatcher(item.get('value'), matchType) };
  });
  return (attributes) =>
    tests.every(({ key, accepts }) => {
      const value = attributes.get(key);
      return value !== undefined && accepts(value);
    });
}

function readValueMatcher(setting: Setting, matchType: () => MatchType): (value: Value) => boolean {
  if (!setting.isSet) return () => true;
  if (matchType() === 'strict') {
    const expected = setting.value() ?? null;
    return (value) => sameValue(expected, value);
  }
  const matches = readTextMatcher([setting], 'regexp');
  return (value) => {
    if (isDouble(value)) return matches(formatFloat(toNumber(value), 'f'));
    return (
      (typeof value === 'string' || typeof value === 'boolean' || isInt(value)) && matches(String(value))
    );
  };
}
