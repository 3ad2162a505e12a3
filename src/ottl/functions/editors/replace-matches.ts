import { compileGlob, MAX_GLOB_LENGTH } from '../../go/glob.ts';
import { defineFunction, derive, type Evaluate, type Getter } from '../../runtime/definition.ts';
import { editMap, rewriteStrings } from './map-edit.ts';
import { compileRefinement, REPLACEMENT_PARAMETERS, type ReplacementArguments } from './replacement.ts';

function compileReplacer(
  pattern: Getter<string>,
  rest: ReplacementArguments,
): Evaluate<(text: string) => string> {
  const globOf = derive(pattern, compileGlob);
  const refine = compileRefinement(rest);
  return (frame) => {
    const matches = globOf(frame);
    const replacement = refine ? refine(frame, rest.replacement(frame)) : rest.replacement(frame);
    return (text) => (matches(text) ? replacement : text);
  };
}

const replaceMatch = defineFunction({
  name: 'replace_match',
  parameters: { target: 'target', pattern: 'string', ...REPLACEMENT_PARAMETERS },
  summary:
    'Replaces a string if all of it matches a glob of `*`, `?`, `[a-z]`, `[!abc]` and `{a,b}`, in which `/` is an ordinary ' +
    `character; at most ${MAX_GLOB_LENGTH} characters. \`function\` names a converter for the replacement, whose result ` +
    'goes into the `%s` of `replacement_format`.',
  example: {
    rule: 'replace_match(log.body, "user * viewed *", "a user viewed a page")',
    result: 'log.body = "a user viewed a page"',
  },
  compile({ target, pattern, ...rest }) {
    const replacerOf = compileReplacer(pattern, rest);
    return (frame) => {
      const text = target.get(frame);
      const replace = replacerOf(frame);
      if (typeof text !== 'string') return;
      const replaced = replace(text);
      if (replaced !== text) target.set(frame, replaced);
    };
  },
});

const replaceAllMatches = defineFunction({
  name: 'replace_all_matches',
  parameters: { target: 'mapTarget', pattern: 'string', ...REPLACEMENT_PARAMETERS },
  summary: 'Does what `replace_match` does to every string value of a map.',
  example: {
    rule: 'replace_all_matches(resource.attributes, "web-?", "web")',
    result: 'resource.attributes["host.name"] = "web"',
  },
  compile({ target, pattern, ...rest }) {
    const replacerOf = compileReplacer(pattern, rest);
    return editMap(target, (map, frame) => rewriteStrings(map, replacerOf(frame)));
  },
});

export const globEditors = [replaceMatch, replaceAllMatches];
