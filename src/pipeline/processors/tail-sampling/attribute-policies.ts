import type { Setting } from '../../../config/pipeline-file/setting.ts';
import { isInt, type Int, type Value } from '../../../model/value.ts';
import { readTextMatcher } from '../match/text.ts';
import { stateless, type PolicyType } from './policy.ts';

type ValueTest = (value: Value, isOfResource: boolean) => boolean;

/** Matches if the attribute passes the test on any span or resource. */
function attributePolicy(keys: string[], readTest: (block: Setting) => ValueTest): PolicyType {
  return stateless(['key', 'invert_match', ...keys], (block) => {
    const key = block.get('key').string() ?? '';
    const isInverted = block.get('invert_match').boolean() ?? false;
    const test = readTest(block);
    const passes = (value: Value | undefined, isOfResource: boolean): boolean =>
      value !== undefined && test(value, isOfResource);
    return (spans) =>
      isInverted !==
      spans.some(
        (span) => passes(span.attributes.get(key), false) || passes(span.resource.attributes.get(key), true),
      );
  });
}

// In all three, as in the Collector, a value of another type reads as '', 0 or false.

export const stringAttribute = attributePolicy(
  ['values', 'enabled_regex_matching', 'cache_max_size'],
  (block) => {
    const usesPatterns = block.get('enabled_regex_matching').boolean() ?? false;
    const matches = readTextMatcher(block.get('values').stringItems(), usesPatterns ? 'regexp' : 'strict');
    block.get('cache_max_size').int();
    return (value, isOfResource) => {
      const text = typeof value === 'string' ? value : '';
      return (text !== '' || (usesPatterns && isOfResource)) && matches(text);
    };
  },
);

export const numericAttribute = attributePolicy(['min_value', 'max_value'], (block) => {
  const [min, max] = [readBound(block.get('min_value')), readBound(block.get('max_value'))];
  if (!min && !max) block.fail('needs a min_value or a max_value other than 0.');
  return (value) => {
    const number = isInt(value) ? value : 0;
    return (!min || number >= min) && (!max || number <= max);
  };
});

export const booleanAttribute = attributePolicy(['value'], (block) => {
  const expected = block.get('value').boolean() ?? false;
  return (value) => (value === true) === expected;
});

function readBound(setting: Setting): Int | undefined {
  const bound = setting.int();
  if (bound === 0) setting.warn('0 means no bound here, as in the Collector.');
  const exact = setting.value();
  return isInt(exact) ? exact : bound;
}
