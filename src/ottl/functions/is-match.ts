import { compileRegex } from '../regex/regex.ts';
import { defineFunction, derive } from '../runtime/definition.ts';

export const isMatch = defineFunction({
  name: 'IsMatch',
  parameters: { target: 'stringLike', pattern: 'string' },
  summary: 'Whether the RE2 pattern matches anywhere in the target, read as a string. False for nil.',
  example: { rule: 'IsMatch("GET /health", "^GET /(health|ready)$")', result: 'true' },
  compile({ target, pattern }) {
    const regexOf = derive(pattern, compileRegex);
    return (frame) => {
      const regex = regexOf(frame);
      const text = target(frame);
      return text !== null && regex.test(text);
    };
  },
});
