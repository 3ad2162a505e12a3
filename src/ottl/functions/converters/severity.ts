import { type Int, isInt, type Value, type ValueMap } from '../../../model/value.ts';
import { asInt, asList, asMap, asString, wrongType } from '../../runtime/coerce.ts';
import { defineFunction } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';

interface Range {
  min: Int;
  max: Int;
}

interface Levels {
  byText: Map<string, string>;
  ranges: (Range & { level: string })[];
}

export const parseSeverity = defineFunction({
  name: 'ParseSeverity',
  parameters: { target: 'any', mapping: 'map' },
  summary:
    'The first level in the mapping that fits a string or an int; an error if none does. The mapping is written out, and ' +
    'gives each level a list of `{"equals": [strings]}`, `{"range": {"min": …, "max": …}}` or `{"range": "2xx"}` (to `5xx`).',
  example: {
    rule: 'ParseSeverity(503, {"warn": [{"equals": ["W"]}, {"range": "4xx"}], "error": [{"range": "5xx"}]})',
    result: '"error"',
  },
  compile({ target, mapping }) {
    let levels: Levels;
    try {
      if (!mapping.literal) throw new OttlError('it must be written out, without paths or converters');
      levels = compileLevels(mapping.literal.value);
    } catch (error) {
      // The Collector loads such a rule, and fails each time that it runs.
      return () => {
        throw new OttlError(`the severity mapping is not valid: ${(error as OttlError).message}`);
      };
    }
    return (frame) => {
      const value = target(frame);
      if (typeof value !== 'string' && !isInt(value)) return wrongType('a string or an int', value);
      const level =
        typeof value === 'string'
          ? levels.byText.get(value)
          : levels.ranges.find(({ min, max }) => value >= min && value <= max)?.level;
      if (level === undefined) throw new OttlError('no level in the severity mapping fits the value');
      return level;
    };
  },
});

function compileLevels(mapping: ValueMap): Levels {
  const levels: Levels = { byText: new Map(), ranges: [] };
  for (const [level, criteria] of mapping) {
    for (const criterion of asList(criteria).map(asMap)) {
      const [texts = [], range] = [criterion.get('equals'), criterion.get('range')];
      for (const text of asList(texts).map(asString))
        if (!levels.byText.has(text)) levels.byText.set(text, level);
      if (range !== undefined) levels.ranges.push({ ...readRange(range), level });
    }
  }
  return levels;
}

function readRange(range: Value): Range {
  if (typeof range === 'string' && /^[2-5]xx$/.test(range)) {
    const min = 100 * Number(range[0]);
    return { min, max: min + 99 };
  }
  if (!(range instanceof Map)) throw new OttlError('a range is a map of min and max, or "2xx" to "5xx"');
  return { min: asInt(range.get('min') ?? null), max: asInt(range.get('max') ?? null) };
}
