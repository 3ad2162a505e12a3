import type { ValueMap } from '../../../model/value.ts';
import { compileRegex, type Regex } from '../../regex/regex.ts';
import { defineFunction, derive } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import type { Frame } from '../../runtime/frame.ts';
import { choose } from '../choice.ts';
import { editMap, replaceEntries, rewriteStrings } from './map-edit.ts';
import { compileRefinement, type Refine, REPLACEMENT_PARAMETERS } from './replacement.ts';

function replace(
  text: string,
  regex: Regex,
  template: string,
  refine: Refine | undefined,
  frame: Frame,
): string {
  if (!refine) return regex.replaceAll(text, template);
  return regex.replaceAll(text, (match) => refine(frame, regex.expand(template, match)));
}

const replacePattern = defineFunction({
  name: 'replace_pattern',
  parameters: { target: 'target', regexPattern: 'string', ...REPLACEMENT_PARAMETERS },
  summary:
    'Replaces every match of an RE2 pattern in a string. `$1`, `${1}` and `${name}` stand for groups (in a pipeline file, ' +
    'write each `$` twice). `function` names a converter for each replacement, whose result goes into the `%s` of ' +
    '`replacement_format`.',
  example: {
    rule: 'replace_pattern(log.body, "user (\\\\d+)", "$1", Murmur3Hash, "user #%s")',
    result: 'log.body = "user #2886ea23 viewed the cart"',
  },
  compile({ target, regexPattern, ...rest }) {
    const regexOf = derive(regexPattern, compileRegex);
    const refine = compileRefinement(rest);
    const { replacement } = rest;
    return (frame) => {
      const text = target.get(frame);
      if (text === null) return;
      const template = replacement(frame);
      if (typeof text !== 'string') return;
      const replaced = replace(text, regexOf(frame), template, refine, frame);
      if (replaced !== text) target.set(frame, replaced);
    };
  },
});

/** Gives `undefined` if the function fails: then the Collector leaves a value alone, and drops a key. */
type Rewrite = (text: string) => string | undefined;

const MODES: Record<string, (map: ValueMap, rewrite: Rewrite) => void> = {
  value: (map, rewrite) => rewriteStrings(map, (text) => rewrite(text) ?? text),
  key(map, rewrite) {
    const renamed: ValueMap = new Map();
    for (const [key, value] of map) {
      const newKey = rewrite(key);
      if (newKey !== undefined) renamed.set(newKey, value);
    }
    replaceEntries(map, renamed);
  },
};

const replaceAllPatterns = defineFunction({
  name: 'replace_all_patterns',
  parameters: {
    target: 'mapTarget',
    mode: 'stringLiteral',
    regexPattern: 'string',
    ...REPLACEMENT_PARAMETERS,
  },
  summary:
    'Does what `replace_pattern` does to every key of a map (mode `key`), or to every string value (`value`).',
  example: {
    rule: 'replace_all_patterns(resource.attributes, "value", "-\\\\d+$", "-N")',
    result: 'resource.attributes["host.name"] = "web-N"',
  },
  compile({ target, mode, regexPattern, ...rest }) {
    const apply = choose('the mode', mode, MODES);
    const regexOf = derive(regexPattern, compileRegex);
    const refine = compileRefinement(rest);
    return editMap(target, (map, frame) => {
      const template = rest.replacement(frame);
      const regex = regexOf(frame);
      apply(map, (text) => {
        try {
          return replace(text, regex, template, refine, frame);
        } catch (error) {
          if (refine && error instanceof OttlError) return undefined;
          throw error;
        }
      });
    });
  },
});

export const patternEditors = [replacePattern, replaceAllPatterns];
