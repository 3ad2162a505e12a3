import { defineFunction } from '../../runtime/definition.ts';

const hasPrefix = defineFunction({
  name: 'HasPrefix',
  parameters: { target: 'string', prefix: 'string' },
  summary: 'Whether a string starts with the prefix.',
  example: { rule: 'HasPrefix("/internal/health", "/internal/")', result: 'true' },
  compile:
    ({ target, prefix }) =>
    (frame) =>
      target(frame).startsWith(prefix(frame)),
});

const hasSuffix = defineFunction({
  name: 'HasSuffix',
  parameters: { target: 'string', suffix: 'string' },
  summary: 'Whether a string ends with the suffix.',
  example: { rule: 'HasSuffix("logo.svg", ".png")', result: 'false' },
  compile:
    ({ target, suffix }) =>
    (frame) =>
      target(frame).endsWith(suffix(frame)),
});

const trimPrefix = defineFunction({
  name: 'TrimPrefix',
  parameters: { target: 'string', prefix: 'string' },
  summary: 'The string without the prefix, if it starts with it.',
  example: { rule: 'TrimPrefix("/v1/cart", "/v1")', result: '"/cart"' },
  compile:
    ({ target, prefix }) =>
    (frame) => {
      const text = target(frame);
      const start = prefix(frame);
      return text.startsWith(start) ? text.slice(start.length) : text;
    },
});

const trimSuffix = defineFunction({
  name: 'TrimSuffix',
  parameters: { target: 'string', suffix: 'string' },
  summary: 'The string without the suffix, if it ends with it.',
  example: { rule: 'TrimSuffix("shop-canary", "-canary")', result: '"shop"' },
  compile:
    ({ target, suffix }) =>
    (frame) => {
      const text = target(frame);
      const end = suffix(frame);
      return text.endsWith(end) ? text.slice(0, text.length - end.length) : text;
    },
});

export const affixConverters = [hasPrefix, hasSuffix, trimPrefix, trimSuffix];
