import { createRequire } from 'node:module';
import { defineFunction, derive } from '../../runtime/definition.ts';

const require = createRequire(import.meta.url);

export const extractGrokPatterns = defineFunction({
  name: 'ExtractGrokPatterns',
  parameters: {
    target: 'string',
    pattern: 'string',
    namedCapturesOnly: 'boolLiteral?',
    patternDefinitions: 'stringLiteral[]?',
  },
  summary:
    'A map of what a grok pattern captures, empty if it does not match. Each definition is `NAME=pattern`.',
  example: { rule: 'ExtractGrokPatterns("took 12 ms", "took %{INT:ms:int}", true)', result: '{"ms": 12}' },
  fresh: true,
  compile({ target, pattern, namedCapturesOnly = false, patternDefinitions = [] }) {
    const { compileGrok, withDefinitions } = require('./grok.lazy.ts') as typeof import('./grok.lazy.ts');
    const library = withDefinitions(patternDefinitions);
    const extractorOf = derive(pattern, (source) => compileGrok(source, library, namedCapturesOnly));
    return (frame) => extractorOf(frame)(target(frame));
  },
});
